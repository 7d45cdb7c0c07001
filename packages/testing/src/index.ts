export {
  contractWasm,
  createLocalnet,
  type Localnet,
  type LocalnetOptions,
} from '@starlatch/localnet'
export * from './accounts.ts'
export * from './faulty-proxy.ts'
export * from './listen.ts'
export * from './software-authenticator.ts'
export * from './start-localnet.ts'
