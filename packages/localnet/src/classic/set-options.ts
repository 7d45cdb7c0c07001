import { compareBytes, equalBytes } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { addressOf, MAX_SUBENTRIES, type Operation } from './operation.ts'

type Name = xdr.SetOptionsResult['type']

const result = (name: Name) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.setOptions(xdr.SetOptionsResult[name]()))

const [REVOCABLE, IMMUTABLE, CLAWBACK, ALL_FLAGS] = [2, 4, 8, 15]
const MAX_SIGNERS = 20
const MAX_WEIGHT = 255

const weightsOf = (op: xdr.SetOptionsOp) => [
  op.masterWeight,
  op.lowThreshold,
  op.medThreshold,
  op.highThreshold,
]

function faultOf(op: xdr.SetOptionsOp, source: string): Name | undefined {
  const [set, clear, key] = [op.setFlags ?? 0, op.clearFlags ?? 0, op.signer?.key]
  if ((set | clear) & ~ALL_FLAGS) return 'setOptionsUnknownFlag'
  if (set & clear) return 'setOptionsBadFlags'
  if (weightsOf(op).some((weight) => (weight ?? 0) > MAX_WEIGHT))
    return 'setOptionsThresholdOutOfRange'
  const isSelf =
    key?.type === 'signerKeyTypeEd25519' &&
    StrKey.encodeEd25519PublicKey(key.ed25519.value) === source
  const isEmpty =
    key?.type === 'signerKeyTypeEd25519SignedPayload' &&
    key.ed25519SignedPayload.payload.length === 0
  if (isSelf || isEmpty || (op.signer?.weight ?? 0) > MAX_WEIGHT) return 'setOptionsBadSigner'
  return op.homeDomain?.bytes.some((byte) => byte < 0x20 || byte > 0x7e)
    ? 'setOptionsInvalidHomeDomain'
    : undefined
}

/** A weight of 0 removes the signer. */
const withSigner = (signers: readonly xdr.Signer[], signer: xdr.Signer) =>
  signers
    .filter(({ key }) => !equalBytes(key.toXdr(), signer.key.toXdr()))
    .concat(signer.weight > 0 ? [signer] : [])
    .sort((a, b) => compareBytes(a.key.toXdr(), b.key.toXdr()))

export function setOptions(op: xdr.SetOptionsOp, address: string): Operation {
  const fault = faultOf(op, address)
  const weights = weightsOf(op)
  return {
    level: op.signer || weights.some((weight) => weight !== null) ? 'high' : 'medium',
    success: result('setOptionsSuccess'),
    malformed: fault && result(fault),
    apply(draft, source) {
      if (op.inflationDest && !draft.account(addressOf(op.inflationDest)))
        return result('setOptionsInvalidInflation')
      if ((op.setFlags || op.clearFlags) && source.flags & IMMUTABLE)
        return result('setOptionsCantChange')
      const flags = (source.flags & ~(op.clearFlags ?? 0)) | (op.setFlags ?? 0)
      if (flags & CLAWBACK && !(flags & REVOCABLE)) return result('setOptionsAuthRevocableRequired')

      const signers = op.signer ? withSigner(source.signers, op.signer) : source.signers
      const added = signers.length - source.signers.length
      if (signers.length > MAX_SIGNERS) return result('setOptionsTooManySigners')
      if (source.numSubEntries + added > MAX_SUBENTRIES)
        return xdr.OperationResult.opTooManySubentries()
      if (added > 0 && draft.spendable(source, added) < 0n) return result('setOptionsLowReserve')
      draft.putAccount(source, {
        flags,
        signers,
        numSubEntries: source.numSubEntries + added,
        inflationDest: op.inflationDest ?? source.inflationDest,
        homeDomain: op.homeDomain ?? source.homeDomain,
        thresholds: new xdr.Thresholds(source.thresholds.value.map((old, i) => weights[i] ?? old)),
      })
      return result('setOptionsSuccess')
    },
  }
}
