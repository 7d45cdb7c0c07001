import type * as xdr from '@stellar/stellar-sdk/xdr'
import { concatBytes, sha256 } from '../../values/bytes.ts'
import * as sc from '../../values/to-scval.ts'
import { knownCode } from '../known-code.ts'
import type { AccountSnapshot } from '../snapshot.ts'
import { callToInvocation } from './call.ts'

/** The version of `stellar-accounts` whose digest an account checks. */
export type DigestForm = '0.7' | '0.8'

/** It follows the account's current code, so an upgrade can change it. */
export const digestFormOf = ({ wasmHash }: Pick<AccountSnapshot, 'wasmHash'>): DigestForm =>
  knownCode.get(wasmHash ?? '')?.startsWith('account0.7') ? '0.7' : '0.8'

export interface DigestInput {
  readonly account: string
  /** The host's payload for the entry. */
  readonly payload: Uint8Array
  readonly ruleIds: readonly number[]
  readonly form?: DigestForm
}

const preimageOf = ({ account, payload, ruleIds }: DigestInput) =>
  sc.struct({
    account: sc.address(account),
    context_rule_ids: sc.vec(ruleIds.map(sc.u32)),
    signature_payload: sc.bytes(payload),
  })

/**
 * What an account's signers sign. It binds the rule ids to the host's payload, so that nobody can
 * move a signature to a weaker rule.
 */
export const authDigest = (input: DigestInput): Uint8Array =>
  sha256(
    input.form === '0.7'
      ? concatBytes(input.payload, sc.vec(input.ruleIds.map(sc.u32)).toXdr())
      : preimageOf(input).toXdr(),
  )

export const CHECK_AUTH = '__check_auth'

/** What a delegated signer authorizes, in an entry of its own. No simulation returns it. */
export const delegateInvocation = (input: DigestInput): xdr.SorobanAuthorizedInvocation =>
  callToInvocation({
    contract: input.account,
    method: CHECK_AUTH,
    args: [input.form === '0.7' ? sc.bytes(authDigest(input)) : preimageOf(input)],
  })
