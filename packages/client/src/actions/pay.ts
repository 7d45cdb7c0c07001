import {
  type Amount,
  type Call,
  parseAddress,
  parseAmount,
  type Receipt,
  StarlatchError,
  sc,
} from '@starlatch/core'
import type { Account } from '../account.ts'
import type { SignOptions } from '../prepare.ts'
import { resolveToken, type TokenInput } from '../tokens.ts'
import { call } from './call.ts'

export interface Payment {
  readonly token: TokenInput
  /** A `G…`, `M…` or `C…` address. */
  readonly to: string
  readonly amount: Amount
}

/** The contract call that makes a payment. */
export async function paymentCall({ client, address }: Account, payment: Payment): Promise<Call> {
  const to = parseAddress(payment.to, 'GMC', 'The recipient')
  const token = await resolveToken(client, payment.token)
  const amount = parseAmount(payment.amount, token.decimals)
  if (amount === 0n) throw new StarlatchError('INVALID_AMOUNT', 'A payment must be of more than 0.')
  if (to === token.address) {
    throw new StarlatchError(
      'INVALID_ADDRESS',
      "The recipient is the token's own contract, where the money would be lost.",
    )
  }
  return {
    contract: token.address,
    method: 'transfer',
    args: [sc.address(address), sc.address(to), sc.i128(amount)],
  }
}

export async function pay(account: Account, payment: Payment & SignOptions): Promise<Receipt> {
  const { ruleId, validForLedgers, credentials, nonce } = payment
  return call(account, {
    ...(await paymentCall(account, payment)),
    ruleId,
    validForLedgers,
    credentials,
    nonce,
  })
}
