// The sets of contracts that releases have deployed. A row never changes, but for its folder when a
// later one takes its place in `contracts/wasm`.
import type { NamedContract } from '@starlatch/client'

/** A field of the contracts file that stands for code of ours. */
export type CodeField = NamedContract | 'accountWasmHash'

export interface Generation {
  /** As `--generation` takes it. */
  readonly number: number
  /** Where its Wasm is, under `contracts/wasm`. */
  readonly folder: string
  readonly fields: readonly CodeField[]
}

const FIRST_FIELDS = [
  'accountWasmHash',
  'factory',
  'webauthnVerifier',
  'ed25519Verifier',
  'p256Verifier',
  'permissionsPolicy',
  'thresholdPolicy',
  'weightedThresholdPolicy',
  'spendingLimitPolicy',
  'webAuth',
] as const

/** The oldest first. */
export const GENERATIONS: readonly Generation[] = [
  { number: 1, folder: 'first/', fields: FIRST_FIELDS },
  { number: 2, folder: '', fields: [...FIRST_FIELDS, 'permissionsPolicyV2', 'batch'] },
]

/**
 * The folder of each field's Wasm, in a deployment that began with generation `number`. It keeps that
 * generation's code for good, and takes each later field from the generation that brought it.
 */
export function foldersOf(number: number): Map<CodeField, string> {
  const folders = new Map<CodeField, string>()
  for (const { folder, fields } of GENERATIONS.filter((later) => later.number >= number)) {
    for (const field of fields) if (!folders.has(field)) folders.set(field, folder)
  }
  return folders
}
