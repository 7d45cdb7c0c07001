import type { PolicyState } from './rule.ts'
import type { Scheme } from './signer.ts'

/** `account0.7-flawed` is the build from before the fix of advisory GHSA-jpg9-m7w4-c7wc. */
type AccountKind = 'account' | 'account0.7' | 'account0.7-flawed'

export type CodeKind = AccountKind | 'factory' | 'webAuth' | Scheme | PolicyState['type']

/**
 * The contract code whose behaviour the judge knows, by Wasm hash. A hash stays here for good,
 * because accounts keep the code that they were made with.
 */
export const knownCode: ReadonlyMap<string, CodeKind> = new Map([
  // Built from this repository.
  ['8502d8faddda356096bb5c6eade9d5415cda0ac815ba8961e007ac52cf07cb6c', 'account'],
  ['0b7976362b82b406c492ab75bc3a3e00b7238eef3381a199dc2a4f054e6920aa', 'account0.7'],
  ['960d21dd62d3689622c520fca3c7ab69e6b003dd846601d6bc3122a79c05fcad', 'factory'],
  ['d89ba7c4fff61209ba595858e51b2692397d19b2058c859d1e587d6195083696', 'webAuth'],
  ['c1b4636fa129e9e357b250a2a94ad27975357eaa074c1ac83762960f3d5dc2d1', 'ed25519'],
  ['8bf8136cdaf98dfb7ecc129ada7cf9c71895face43ff9b9b9cd77a421579e4cf', 'webauthn'],
  ['ca2c5ef1868e0344d87eb4c70e231347eaab4f51610e802f12cbe71ce1fc340a', 'p256'],
  ['21a23b2b5b37f27a0798f37bbae64981fb1abf0669df2c40dc7dbe001fc7757a', 'threshold'],
  ['c96e6b3f8a1615219d7d7a0faa4ef4fdebcc45e2416edec004fa16c3eb148b17', 'weightedThreshold'],
  ['ff8911d96c0005c7af71743577589c617d784f793f61d45b09f7cf511e4f8c67', 'spendingLimit'],
  ['0054b446b41fe43f5c05f3b2d145f9205b2e498fd40a00796c4fd631afe6684a', 'permissions'],
  // On the public networks, by smart-account-kit's deployment manifests and by SEP-45.
  ['1b5f4534a76322da2ad7c745f6900857a6802b0ca79850c35a03561df997785a', 'account0.7-flawed'],
  ['203e2970d9fed24fb5fca2e0aeebb3c1e4648b76dd6601567178e6474c9fec6f', 'account0.7'],
  ['c514d35ea67eaea9bfc1fb3327854c0c06111bc1ddebd4fe217c504c1004b9e1', 'account'],
  ['e63a030d0f1a1481e36059a4837c433083b33e704c1f9625b7314795b6d72b76', 'webauthn'],
  ['60e8798db610bdaf3370d39ebda56ee1dc2c15ce1c3a9e28b528bfa24a06b477', 'ed25519'],
  ['f72a11de6e2d5d2495d98fe61e04cd13544e64156a5a3be83ef8c2e403d14a94', 'threshold'],
  ['79b4e299c39c9bfb7a64d03c896b510cee382770714ac9b2f00ee2c9df4c5d13', 'weightedThreshold'],
  ['9bc17db0a804d6c82231a268c43bac1413650ea92cac0022e0d0a3b66ddc8189', 'spendingLimit'],
  ['3c8d0b8b347752e57abe0b50380401ca8f5793bc971b685fd072571bbf5d54cc', 'webAuth'],
])

export const ADVISORY =
  'The account runs code in which a delegated contract signer can authorize with no signature (GHSA-jpg9-m7w4-c7wc). Upgrade it.'

export const hasAdvisory = ({ wasmHash }: { readonly wasmHash: string | undefined }): boolean =>
  knownCode.get(wasmHash ?? '') === 'account0.7-flawed'
