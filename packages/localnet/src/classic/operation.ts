import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Draft } from './draft.ts'
import type { Level } from './signature-checker.ts'

/** One operation of a transaction, ready to be checked and run. */
export interface Operation {
  /** The threshold that its source account's signers must meet. */
  readonly level: Level
  /** What is wrong with it, whatever the ledger holds. */
  readonly malformed: xdr.OperationResult | undefined
  /** Its result in a transaction that is rejected for another operation's fault. */
  readonly success: xdr.OperationResult
  apply(draft: Draft, source: xdr.AccountEntry): xdr.OperationResult
}

export const isSuccess = (result: xdr.OperationResult): boolean =>
  result.type === 'opInner' && result.tr.value.type.endsWith('Success')

export const addressOf = (id: xdr.PublicKey): string =>
  StrKey.encodeEd25519PublicKey(id.ed25519.value)

export const MAX_SUBENTRIES = 1000

export const unsupported: Operation = {
  level: 'medium',
  malformed: xdr.OperationResult.opNotSupported(),
  success: xdr.OperationResult.opNotSupported(),
  apply: () => xdr.OperationResult.opNotSupported(),
}
