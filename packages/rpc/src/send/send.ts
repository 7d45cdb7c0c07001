// Sends a transaction and waits for its outcome. Nothing counts as done until a ledger holds it.

import { read, readXdr, StarlatchError } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { failureOf } from '../failure/failure.ts'
import { ask, type Network } from '../transport/rpc.ts'

/** A transaction that a ledger holds, and that succeeded. */
export interface Receipt {
  readonly hash: string
  readonly ledger: number
  /** What the call returned. It is absent if the node's record is of a protocol too new to read. */
  readonly value: xdr.ScVal | undefined
}

const sendReply = z.object({
  status: z.enum(['PENDING', 'DUPLICATE', 'TRY_AGAIN_LATER', 'ERROR']),
  errorResultXdr: z.optional(z.string()),
})

const getReply = z.object({
  status: z.enum(['SUCCESS', 'FAILED', 'NOT_FOUND']),
  latestLedger: z.int(),
  oldestLedger: z.optional(z.int()),
  ledger: z.optional(z.int()),
  envelopeXdr: z.optional(z.string()),
  resultXdr: z.optional(z.string()),
  resultMetaXdr: z.optional(z.string()),
  diagnosticEventsXdr: z.nullish(z.array(z.string())),
})

export type TransactionRecord = z.infer<typeof getReply>

export const sendTransaction = (network: Network, envelope: string) =>
  ask(network, 'sendTransaction', { transaction: envelope }, sendReply)

export const getTransaction = (network: Network, hash: string): Promise<TransactionRecord> =>
  ask(network, 'getTransaction', { hash }, getReply)

/** The name of a result's code, such as `txBadSeq`. For a fee bump it is the inner transaction's. */
export function resultName(resultXdr: string | undefined): string {
  const name = read.attempt(() => {
    const outer = readXdr(xdr.TransactionResult, resultXdr ?? '', 'The result').result
    const result = 'innerResultPair' in outer ? outer.innerResultPair.result.result : outer
    const names = (result.type === 'txFailed' ? result.results : []).map((operation) =>
      operation.type === 'opInner' ? operation.tr.value.type : operation.type,
    )
    return names.find((name) => !name.endsWith('Success')) ?? result.type
  })
  return name ?? 'an unknown result'
}

/** The receipt of a transaction that a ledger holds. Throws the cause if it failed there. */
export function receiptOf(hash: string, record: TransactionRecord): Receipt {
  if (record.status !== 'SUCCESS') {
    throw failureOf(record.diagnosticEventsXdr ?? [], resultName(record.resultXdr), hash)
  }
  const value = read.attempt(() => {
    const meta = readXdr(xdr.TransactionMeta, record.resultMetaXdr ?? '', 'The meta')
    return meta.type === 'v3' || meta.type === 'v4'
      ? meta.value.sorobanMeta?.returnValue
      : undefined
  })
  return { hash, ledger: record.ledger ?? record.latestLedger, value: value ?? undefined }
}

export const pause = (ms: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, ms))

/** Polls, ever more slowly, until `look` finds something. A node that fails is asked again. */
export async function poll<T>(
  look: () => Promise<T | undefined>,
  timeoutMs: number,
): Promise<T | undefined> {
  const deadline = Date.now() + timeoutMs
  for (let wait = 25; ; wait = Math.min(wait * 2, 1000)) {
    try {
      const found = await look()
      if (found !== undefined) return found
    } catch (error) {
      if (!(error instanceof StarlatchError) || error.code !== 'NODE_UNAVAILABLE') throw error
    }
    if (Date.now() + wait > deadline) return undefined
    await pause(wait)
  }
}

export const unconfirmed = (hash: string): StarlatchError =>
  new StarlatchError(
    'TRANSACTION_UNCONFIRMED',
    `Transaction ${hash} was sent, and no ledger is known to hold it. It may still land: look it up before you sign again.`,
    { hash },
  )

/** Sends the same bytes until the node takes them, then waits for a ledger to hold them. */
export async function sendAndConfirm(
  network: Network,
  options: {
    readonly envelope: string
    readonly hash: string
    /** The ledgers that can hold it. */
    readonly firstLedger: number
    readonly lastLedger: number
    readonly timeoutMs: number
  },
): Promise<Receipt> {
  const { envelope, hash, firstLedger, lastLedger } = options
  const rejected = (why: string) =>
    new StarlatchError('TRANSACTION_REJECTED', `The network ${why}. Nothing was spent.`)
  let taken = false
  /** A send that got no answer may have gone through, and would make a later one look refused. */
  let unanswered = 0
  const receipt = await poll(async () => {
    if (!taken) {
      unanswered++
      const { status, errorResultXdr } = await sendTransaction(network, envelope)
      unanswered--
      if (status === 'ERROR' && unanswered === 0)
        throw rejected(`refused the transaction with ${resultName(errorResultXdr)}`)
      taken = status !== 'TRY_AGAIN_LATER'
    }
    const record = await getTransaction(network, hash)
    if (record.status !== 'NOT_FOUND') return receiptOf(hash, record)
    // A real node can name a ledger as its latest just before it serves that ledger's transactions.
    if (record.latestLedger <= lastLedger) return undefined
    // A node that has just started, or keeps a short history, never saw the ledgers in question.
    if ((record.oldestLedger ?? 0) > firstLedger) return undefined
    throw rejected('did not take the transaction in time')
  }, options.timeoutMs)
  if (!receipt) throw unconfirmed(hash)
  return receipt
}
