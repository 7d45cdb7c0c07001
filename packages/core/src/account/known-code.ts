import type { PolicyState } from './rule.ts'
import type { Scheme } from './signer.ts'

export type CodeKind = 'account' | 'factory' | 'webAuth' | Scheme | PolicyState['type']

/**
 * The contract code whose behaviour the judge knows, by Wasm hash. A hash stays here for good,
 * because accounts keep the code that they were made with.
 */
export const knownCode: ReadonlyMap<string, CodeKind> = new Map([
  ['8502d8faddda356096bb5c6eade9d5415cda0ac815ba8961e007ac52cf07cb6c', 'account'],
  ['960d21dd62d3689622c520fca3c7ab69e6b003dd846601d6bc3122a79c05fcad', 'factory'],
  ['d89ba7c4fff61209ba595858e51b2692397d19b2058c859d1e587d6195083696', 'webAuth'],
  ['c1b4636fa129e9e357b250a2a94ad27975357eaa074c1ac83762960f3d5dc2d1', 'ed25519'],
  ['8bf8136cdaf98dfb7ecc129ada7cf9c71895face43ff9b9b9cd77a421579e4cf', 'webauthn'],
  ['21a23b2b5b37f27a0798f37bbae64981fb1abf0669df2c40dc7dbe001fc7757a', 'threshold'],
  ['c96e6b3f8a1615219d7d7a0faa4ef4fdebcc45e2416edec004fa16c3eb148b17', 'weightedThreshold'],
  ['ff8911d96c0005c7af71743577589c617d784f793f61d45b09f7cf511e4f8c67', 'spendingLimit'],
])
