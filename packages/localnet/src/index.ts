export type { LocalContracts } from './genesis.ts'
export { createLocalnet, type Localnet, type LocalnetOptions, openLocalnet } from './localnet.ts'
