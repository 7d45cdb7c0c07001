import * as xdr from '@stellar/stellar-sdk/xdr'
import { newAccount } from '../chain/entries.ts'
import { addressOf, type Operation } from './operation.ts'

const result = (name: xdr.CreateAccountResult['type']) =>
  xdr.OperationResult.opInner(xdr.OperationResultTr.createAccount(xdr.CreateAccountResult[name]()))

export function createAccount(
  { destination, startingBalance }: xdr.CreateAccountOp,
  sourceAddress: string,
): Operation {
  const address = addressOf(destination)
  return {
    level: 'medium',
    success: result('createAccountSuccess'),
    malformed:
      startingBalance < 0n || address === sourceAddress
        ? result('createAccountMalformed')
        : undefined,
    apply(draft, source) {
      if (draft.account(address)) return result('createAccountAlreadyExist')
      const created = newAccount(address, startingBalance, draft.header.sequence)
      if (draft.spendable(created) < 0n) return result('createAccountLowReserve')
      if (draft.spendable(source) < startingBalance) return result('createAccountUnderfunded')
      draft.putAccount(source, { balance: source.balance - startingBalance })
      draft.putAccount(created)
      return result('createAccountSuccess')
    },
  }
}
