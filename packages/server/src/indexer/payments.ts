// Token events, as payments.
import type { Activity, Client } from '@starlatch/client'
import { muxedAddress, read } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { activityOf } from './activity.ts'
import { amountFields } from './amounts.ts'
import type { SignedBy } from './authorization.ts'
import type { ChainEvent } from './chain-event.ts'
import { TOKEN_EVENTS } from './scope.ts'

/** A side is empty if the event has none, or if it is an address of a kind that we cannot read. */
export interface Movement {
  readonly from: string
  readonly to: string
  readonly amount: bigint
  /** Whether the operator has named the token. */
  readonly isNamed: boolean
}

const muxedOf = (address: string, id: xdr.ScVal | undefined): string =>
  id?.type === 'scvU64' && address.startsWith('G') ? muxedAddress(address, id.u64) : address

function sidesOf({ name, parties, value }: ChainEvent): Pick<Movement, 'from' | 'to'> {
  const [first = '', second] = parties
  if (name === 'transfer')
    return { from: first, to: muxedOf(second ?? '', read.field(value, 'to_muxed_id')) }
  if (name === 'burn') return { from: first, to: '' }
  // Before CAP-67 a mint or a clawback named the admin first, and tokens written then still do.
  const holder = second ?? first
  return name === 'mint' ? { from: '', to: holder } : { from: holder, to: '' }
}

/** `undefined` unless it is a token's event that moves an amount. */
export function movementOf(client: Client, event: ChainEvent): Movement | undefined {
  if (!TOKEN_EVENTS.includes(event.name)) return undefined
  const isNamed = client.tokens.some(({ address }) => address === event.contract)
  // A holder signs for no mint or clawback, so in any other token they are nobody's payment.
  if (!isNamed && ['mint', 'clawback'].includes(event.name)) return undefined
  const movement = read.attempt(() => ({
    ...sidesOf(event),
    // With a muxed recipient the value is a map (CAP-67).
    amount: read.i128(read.field(event.value, 'amount') ?? event.value),
    isNamed,
  }))
  // A transfer of 0 pays nobody. An x402 buyer makes one to pay rent beforehand.
  return movement?.amount === 0n ? undefined : movement
}

/** A token that the operator has not named counts only where the account authorized the payment. */
export function paymentMade(
  client: Client,
  event: ChainEvent,
  { from, to, amount, isNamed }: Movement,
  signed: SignedBy | undefined,
): Activity | undefined {
  if (!isNamed && !signed) return undefined
  return {
    ...activityOf(event, from, 'payment.made'),
    ...amountFields(client, event.contract, amount),
    ...signed,
    counterparty: to || undefined,
  }
}

export function paymentReceived(
  client: Client,
  event: ChainEvent,
  { from, to, amount, isNamed }: Movement,
): Activity | undefined {
  if (!isNamed || to === from) return undefined
  return {
    ...activityOf(event, to, 'payment.received'),
    ...amountFields(client, event.contract, amount),
    counterparty: from || undefined,
  }
}
