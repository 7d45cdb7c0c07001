// The signature value of an account's entry: `AuthPayload` in `stellar-accounts`.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as read from '../../values/from-scval.ts'
import { isHostValue } from '../../values/host-values.ts'
import * as sc from '../../values/to-scval.ts'
import { type RuleSigner, ruleSignerFromScVal, ruleSignerToScVal } from '../signer.ts'
import type { DigestForm } from './digest.ts'

export interface Proof {
  /** One for each context of the entry's tree. */
  readonly ruleIds: readonly number[]
  readonly signatures: readonly { readonly signer: RuleSigner; readonly signature: Uint8Array }[]
}

export const proofToScVal = ({ ruleIds, signatures }: Proof): xdr.ScVal =>
  sc.struct({
    context_rule_ids: sc.vec(ruleIds.map(sc.u32)),
    signers: sc.map(
      signatures.map(({ signer, signature }) => [ruleSignerToScVal(signer), sc.bytes(signature)]),
    ),
  })

/** One proof is read to find its rules, to judge it, and to say who signed. XDR values never change. */
const proofs = new WeakMap<xdr.ScVal, Proof>()

/** Returns `undefined` where the account could not read the value either. */
export function proofFromScVal(value: xdr.ScVal, form?: DigestForm): Proof | undefined {
  const proof = proofs.get(value) ?? readProof(value)
  if (!proof) return undefined
  proofs.set(value, proof)
  // Newer code skips a field that it does not know, and older code refuses it.
  return form === '0.7' && read.map(value).length !== 2 ? undefined : proof
}

const readProof = (value: xdr.ScVal): Proof | undefined =>
  read.attempt(() => {
    const fields = read.struct(value)
    if (!isHostValue(value)) read.mismatch('a proof')
    return {
      ruleIds: read.vec(fields.context_rule_ids).map(read.u32),
      signatures: read.map(fields.signers).map(([signer, signature]) => ({
        signer: ruleSignerFromScVal(signer),
        signature: read.bytes(signature),
      })),
    }
  })
