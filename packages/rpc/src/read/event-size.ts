// A ledger keeps only so many bytes of a transaction's events. A simulation does not hold a call to
// that limit, so a call that is past it would be signed, sent and charged for, and then fail.
import { StarlatchError } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { ifReadable, type Network } from '../transport/rpc.ts'
import { lastSettings } from './settings.ts'
import type { Simulation } from './simulate.ts'

/** The size of those of a simulation's events that a ledger would keep. */
export function eventBytesIn(events: readonly string[]): number {
  const kept = events
    .flatMap((text) => ifReadable(xdr.DiagnosticEvent, text) ?? [])
    .filter((each) => each.inSuccessfulContractCall && each.event.type.name !== 'diagnostic')
  return kept.reduce((total, { event }) => total + event.toXdr().length, 0)
}

/** Refuses a call whose events and result no transaction has room for. */
export async function assertEventsFit(
  network: Network,
  { events, resultBytes }: Simulation,
): Promise<void> {
  const { maxEventBytes } = await lastSettings(network)
  const room = maxEventBytes - resultBytes
  // Base64 is longer than what it holds, so most calls need no decoding.
  if (events.join('').length <= room) return
  const bytes = eventBytesIn(events)
  if (bytes <= room) return
  throw new StarlatchError(
    'TOO_LARGE',
    `The call's events and result take ${bytes + resultBytes} bytes, and a transaction has room for ${maxEventBytes}. Split it.`,
  )
}
