export { contractWasm, type LocalContracts } from './genesis.ts'
export { createLocalnet, type Localnet, type LocalnetOptions } from './localnet.ts'
