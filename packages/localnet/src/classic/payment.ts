import { baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Draft } from './draft.ts'
import type { Operation } from './operation.ts'
import { AUTHORIZED, creditAsset } from './trust-lines.ts'

type Name = xdr.PaymentResult['type']

const result = (name: Name) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.payment(xdr.PaymentResult[name]()))

export function payment({ destination, asset, amount }: xdr.PaymentOp, from: string): Operation {
  const to = baseAddress(destination)
  const credit = asset.type === 'assetTypeNative' ? undefined : creditAsset(asset)

  function payNative(draft: Draft, source: xdr.AccountEntry): Name {
    if (to === from) return 'paymentSuccess'
    const recipient = draft.account(to)
    if (!recipient) return 'paymentNoDestination'
    if (draft.spendable(source) < amount) return 'paymentUnderfunded'
    draft.putAccount(recipient, { balance: recipient.balance + amount })
    draft.putAccount(source, { balance: source.balance - amount })
    return 'paymentSuccess'
  }

  /** The issuer has no trust line: what it sends is minted, and what it gets is burnt. */
  function payCredit(
    draft: Draft,
    { issuer, lineOf, putLine }: ReturnType<typeof creditAsset>,
  ): Name {
    if (to !== issuer) {
      if (!draft.account(to)) return 'paymentNoDestination'
      const line = lineOf(draft, to)
      if (!line) return 'paymentNoTrust'
      if (!(line.flags & AUTHORIZED)) return 'paymentNotAuthorized'
      if (line.balance + amount > line.limit) return 'paymentLineFull'
      putLine(draft, to, { ...line, balance: line.balance + amount })
    }
    if (from !== issuer) {
      const line = lineOf(draft, from)
      if (!line) return 'paymentSrcNoTrust'
      if (!(line.flags & AUTHORIZED)) return 'paymentSrcNotAuthorized'
      if (line.balance < amount) return 'paymentUnderfunded'
      putLine(draft, from, { ...line, balance: line.balance - amount })
    }
    return 'paymentSuccess'
  }

  return {
    level: 'medium',
    success: result('paymentSuccess'),
    malformed: amount <= 0n || credit?.isValid === false ? result('paymentMalformed') : undefined,
    apply: (draft, source) => result(credit ? payCredit(draft, credit) : payNative(draft, source)),
  }
}
