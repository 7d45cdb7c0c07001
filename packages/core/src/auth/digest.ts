import { sha256 } from '../values/bytes.ts'
import * as sc from '../values/to-scval.ts'

/**
 * What an account's signers sign. It binds the rule ids to the host's payload, so that nobody can
 * move a signature to a weaker rule.
 */
export function authDigest(options: {
  readonly account: string
  readonly payload: Uint8Array
  readonly ruleIds: readonly number[]
}): Uint8Array {
  const preimage = sc.struct({
    account: sc.address(options.account),
    context_rule_ids: sc.vec(options.ruleIds.map(sc.u32)),
    signature_payload: sc.bytes(options.payload),
  })
  return sha256(preimage.toXdr())
}
