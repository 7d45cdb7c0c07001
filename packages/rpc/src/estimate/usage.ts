// Measures one part of a transaction, by a simulation that needs no signature.
import { entryFromXdr, readXdr, StarlatchError } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { authErrorCode } from '../failure/contract-errors.ts'
import { eventBytesIn } from '../read/event-size.ts'
import { nonceKey } from '../read/ledger-keys.ts'
import { simulateOperation } from '../read/simulate.ts'
import { invokeOperation } from '../send/transaction.ts'
import { fromNode, type Network, nodeFault } from '../transport/rpc.ts'
import type { Prices } from './prices.ts'
import { instructionsUsed, refundableIn, resourceData, restoredBy } from './quote.ts'

/** What a part costs in storage. */
export interface Storage {
  /** In stroops. */
  readonly rent: number
  readonly diskReadBytes: number
  readonly writeBytes: number
}

/**
 * What a part of a transaction uses. Its storage leaves out nonces and the restoring of archived
 * entries, which a transaction pays for once however many parts need them.
 */
export interface Usage extends Storage {
  readonly instructions: number
  readonly eventBytes: number
  readonly readOnly: readonly xdr.LedgerKey[]
  readonly readWrite: readonly xdr.LedgerKey[]
  /** Those of `readWrite` that are archived. */
  readonly restored: readonly xdr.LedgerKey[]
  /** Parts with the same name keep the same entries alive, so only the dearest pays for storage. */
  readonly sharing?: string
}

/** What a call used, and what it returned. */
export interface Measured extends Usage {
  readonly value: xdr.ScVal
  /** Whether it asked for anyone's authorization. */
  readonly needsAuth: boolean
}

/** A part that uses nothing. */
export const NO_USAGE: Usage = {
  rent: 0,
  diskReadBytes: 0,
  writeBytes: 0,
  instructions: 0,
  eventBytes: 0,
  readOnly: [],
  readWrite: [],
  restored: [],
}

/** A nonce's entry is its key, two extension points, a void value and the ledger of its last change. */
export const nonceBytes = (address: string): number => nonceKey(address, 0n).toXdr().length + 16

const isNonce = (key: xdr.LedgerKey) =>
  key.type === 'contractData' && key.contractData.key.type === 'scvLedgerKeyNonce'

/** What it costs to bring archived entries back. The node says, since code pays by its size in memory. */
export async function restoring(
  network: Network,
  prices: Prices,
  keys: readonly xdr.LedgerKey[],
): Promise<Storage> {
  if (keys.length === 0) return NO_USAGE
  const operation = xdr.OperationBody.restoreFootprint(
    new xdr.RestoreFootprintOp({ ext: xdr.ExtensionPoint.v0() }),
  )
  const asked = resourceData({ readOnly: [], readWrite: [...keys] })
  const { data } = await simulateOperation(network, { operation, data: asked })
  const { diskReadBytes, writeBytes } = data.resources
  return { rent: refundableIn(prices, operation, data), diskReadBytes, writeBytes }
}

/** Runs a call with its authorization recorded, and so not checked. `eventBytes` leaves out `value`. */
export async function measure(
  network: Network,
  prices: Prices,
  func: xdr.HostFunction,
): Promise<Measured> {
  const { data, events, results } = await simulateOperation(network, {
    operation: invokeOperation(func),
    authMode: 'record_allow_nonroot',
  })
  const result = results?.[0]
  if (!result) throw nodeFault('gave a simulation with neither a result nor an error.')
  const value = fromNode(() => readXdr(xdr.ScVal, result.xdr, 'The result'))
  const auth = fromNode(() =>
    (result.auth ?? []).map((entry) => readXdr(xdr.SorobanAuthorizationEntry, entry, 'An entry')),
  )
  // A node that sends no events has them counted as rent.
  const eventBytes = eventBytesIn(events ?? [])
  const restored = restoredBy(data)
  const restoration = await restoring(network, prices, restored)

  let rent = refundableIn(prices, invokeOperation(func, auth), data) - restoration.rent
  rent -= prices.ofEvents(eventBytes + value.toXdr().length)
  let writeBytes = data.resources.writeBytes - restoration.writeBytes
  // A recording does not know when a signature will end, so it gives each nonce the longest life.
  for (const { address } of auth.flatMap((entry) => entryFromXdr(entry) ?? [])) {
    rent -= prices.ofTemporaryEntry(nonceBytes(address), prices.maxEntryTtl)
    writeBytes -= nonceBytes(address)
  }
  const { readOnly, readWrite } = data.resources.footprint
  return {
    value,
    needsAuth: auth.length > 0,
    rent,
    diskReadBytes: data.resources.diskReadBytes - restoration.diskReadBytes,
    writeBytes,
    instructions: instructionsUsed(data),
    eventBytes,
    readOnly,
    readWrite: readWrite.filter((key) => !isNonce(key)),
    restored,
  }
}

/** A policy's refusal when it was called directly, with the code that it has inside `__check_auth`. */
export function asAuthRefusal(error: unknown): unknown {
  if (!(error instanceof StarlatchError) || error.code !== 'CALL_FAILED') return error
  const { failure, message } = error
  const [, number] = /#(\d+)/.exec(failure?.error ?? '') ?? []
  const contractError = number === undefined ? undefined : Number(number)
  const code = failure ? authErrorCode(contractError, failure.method) : 'AUTH_REFUSED'
  return new StarlatchError(code, message, { failure })
}
