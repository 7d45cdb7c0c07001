export { type Listening, listen } from './listen.ts'
export { type RunningLocalnet, type StartLocalnetOptions, startLocalnet } from './start-localnet.ts'
