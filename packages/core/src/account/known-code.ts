import type { PolicyState } from './rule.ts'
import type { Scheme } from './signer.ts'

/** `account0.7-flawed` is the build from before the fix of advisory GHSA-jpg9-m7w4-c7wc. */
type AccountKind = 'account' | 'account0.7' | 'account0.7-flawed'

/** `permissions` is the first permissions policy, and `permissionsV2` the second. */
export type PolicyKind = PolicyState['type'] | 'permissionsV2'

export type CodeKind = AccountKind | 'factory' | 'webAuth' | 'batch' | Scheme | PolicyKind

/** Whether the code is one of the permissions policies. */
export const isPermissionsKind = (kind: string | undefined): boolean =>
  kind === 'permissions' || kind === 'permissionsV2'

/** Whether the code is a policy that the judge knows. */
export const isPolicyKind = (kind: string | undefined): kind is PolicyKind =>
  isPermissionsKind(kind) ||
  ['threshold', 'weightedThreshold', 'spendingLimit'].includes(kind ?? '')

/**
 * The contract code whose behaviour the judge knows, by Wasm hash. A hash stays here for good,
 * because accounts keep the code that they were made with.
 */
export const knownCode: ReadonlyMap<string, CodeKind> = new Map([
  // The second generation, in `contracts/wasm`.
  ['16d7cbce8be15d26e83bb5a08b084ddf715f3117b2c5440d94c55fc14f3c4b7b', 'account'],
  ['b21d0222809e4512c849742eb3590f07e4478ac0351f7e4a028d497828ec4e60', 'factory'],
  ['04da90510be685a7fd45b6e068a82e8c5e37a55c8c991ba3ca5770b19a9a11f3', 'webAuth'],
  ['611e12f4e843b71bad8d22caf6212256120bc8116b560253b7aa7256aa6bfc87', 'ed25519'],
  ['9eb291c28d1f1798e71ea22dad208a4a47b6f230d99823cc885dd92c1812e23b', 'webauthn'],
  ['d74e132459729f07060701a8057fa14778b66fffe55dae0723c27adadd94d339', 'p256'],
  ['ee301337711e8543bf711182f53179cabf5dc607f8c0daadceb4f281e279e8bb', 'threshold'],
  ['91b68e77dc1a8f09233ce9b5f4b8a5346ff6426cfa6550291bf53b34f5a8e006', 'weightedThreshold'],
  ['e3101741a8da59894b0b7d7860def7f059b44b59c19154d6690ee83f929c3faa', 'spendingLimit'],
  ['68641a81411f518ed847cb78dc3aee63da8a4ba7f03d6e38dfaa174bee59456b', 'permissions'],
  ['8005aef3aca46def5b4ad8b9d57e8471f73ce555d852f5c6c14879c5a6994552', 'permissionsV2'],
  ['28f0b76d85bbf1213d54fbe053361931769a2dbb2474c8b253233b7016eedb12', 'batch'],
  // The first generation, in `contracts/wasm/first`, and the tests' build of the older account.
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
