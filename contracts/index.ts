import { readFileSync } from 'node:fs'

/**
 * The built code of one of the contracts, by the name of its file in `contracts/wasm`. The first
 * generation's names start with `first/`.
 */
export const contractWasm = (name: string): Uint8Array =>
  readFileSync(new URL(import.meta.resolve(`#contracts/${name}.wasm`)))
