export type { LocalContracts } from './genesis.ts'
export { createLocalnet, type Localnet, openLocalnet } from './localnet.ts'
export type { LocalnetOptions } from './options.ts'
