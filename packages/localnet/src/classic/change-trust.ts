import * as xdr from '@stellar/stellar-sdk/xdr'
import { MAX_SUBENTRIES, type Operation, unsupported } from './operation.ts'
import { AUTHORIZED, creditAsset } from './trust-lines.ts'

const result = (name: xdr.ChangeTrustResult['type']) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.changeTrust(xdr.ChangeTrustResult[name]()))

const [ISSUER_REQUIRES_AUTH, ISSUER_CLAWS_BACK, LINE_CLAWBACK] = [1, 8, 4]

export function changeTrust({ line: wanted, limit }: xdr.ChangeTrustOp, holder: string): Operation {
  if (wanted.type === 'assetTypePoolShare') return unsupported
  if (wanted.type === 'assetTypeNative')
    return { ...unsupported, malformed: result('changeTrustMalformed') }
  const { asset, issuer, isValid, lineOf, putLine } = creditAsset(wanted)
  return {
    level: 'medium',
    success: result('changeTrustSuccess'),
    malformed:
      limit < 0n || !isValid || issuer === holder ? result('changeTrustMalformed') : undefined,
    apply(draft, source) {
      const line = lineOf(draft, holder)
      if (line ? limit < line.balance : limit === 0n) return result('changeTrustInvalidLimit')
      if (limit === 0n) {
        putLine(draft, holder, undefined)
        draft.putAccount(source, { numSubEntries: source.numSubEntries - 1 })
        return result('changeTrustSuccess')
      }
      const issuerFlags = draft.account(issuer)?.flags
      if (issuerFlags === undefined) return result('changeTrustNoIssuer')
      if (!line) {
        if (source.numSubEntries >= MAX_SUBENTRIES) return xdr.OperationResult.opTooManySubentries()
        if (draft.spendable(source, 1) < 0n) return result('changeTrustLowReserve')
        draft.putAccount(source, { numSubEntries: source.numSubEntries + 1 })
      }
      const flags =
        (issuerFlags & ISSUER_REQUIRES_AUTH ? 0 : AUTHORIZED) |
        (issuerFlags & ISSUER_CLAWS_BACK ? LINE_CLAWBACK : 0)
      const fresh = {
        accountId: source.accountId,
        asset,
        balance: 0n,
        flags,
        ext: xdr.TrustLineEntryExt.v0(),
      }
      putLine(draft, holder, { ...(line ?? fresh), limit })
      return result('changeTrustSuccess')
    },
  }
}
