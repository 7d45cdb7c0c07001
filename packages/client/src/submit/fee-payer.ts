// Pays for calls from one classic account.
import {
  type Amount,
  asEd25519Signer,
  bytesToHex,
  type Ed25519Signer,
  entryFromXdr,
  formatAmount,
  parseAmount,
  type Signer,
  StarlatchError,
} from '@starlatch/core'
import {
  ask,
  buildTransaction,
  decoratedSignature,
  envelopeOf,
  invokeOperation,
  type Network,
  nextLedger,
  type Receipt,
  readClassicAccount,
  sendAndConfirm,
  simulate,
  transactionHash,
} from '@starlatch/rpc'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import * as z from 'zod/mini'
import { CONFIRMATION_TIMEOUT_MS, type SignedCall, type Submit } from './submit.ts'

const DEFAULT_MAX_FEE = '5'
const MIN_INCLUSION_FEE = 100n
/** About a minute, after which a transaction that is not in a ledger never will be. */
export const TRANSACTION_LEDGERS = 12

export function viaFeePayer(
  network: Network,
  options: { feePayer: string | Signer; maxFee?: Amount },
): Submit {
  const payer = asEd25519Signer(options.feePayer, '`feePayer`')
  const maxFee = parseAmount(options.maxFee ?? DEFAULT_MAX_FEE, 7)
  // The network takes one transaction at a time from an account.
  let queue: Promise<unknown> = Promise.resolve()
  return (call) => {
    const turn = queue.then(async () => {
      assertPayerAuthorizesNothing(call, [payer.publicKey])
      const { data } = await simulate(network, { ...call, source: payer.publicKey })
      return sendOperations(network, {
        payer,
        operations: [invokeOperation(call.func, call.auth)],
        data,
        maxFee,
      })
    })
    queue = turn.catch(() => {})
    return turn
  }
}

/** An entry with source-account credentials would let the call spend the payer's own money. */
export function assertPayerAuthorizesNothing(
  { auth }: SignedCall,
  payers: readonly string[],
): void {
  for (const entry of auth.map(entryFromXdr)) {
    if (!entry || payers.includes(entry.address)) {
      const what = entry ? "is for the fee payer's own address" : 'has source-account credentials'
      throw new StarlatchError(
        'PAYER_AUTH_REFUSED',
        `An entry ${what}. The payer pays fees, and authorizes nothing.`,
      )
    }
  }
}

const recentFees = z.object({ p90: z.string().check(z.regex(/^\d{1,18}$/)) })
const feeStats = z.object({ sorobanInclusionFee: recentFees, inclusionFee: recentFees })

/**
 * A bid that nine in ten recent transactions did not have to beat. Classic operations and contract
 * operations compete for separate parts of a ledger.
 */
export async function inclusionFee(network: Network, { isClassic = false } = {}): Promise<bigint> {
  const stats = await ask(network, 'getFeeStats', undefined, feeStats)
  const bid = BigInt((isClassic ? stats.inclusionFee : stats.sorobanInclusionFee).p90)
  return bid > MIN_INCLUSION_FEE ? bid : MIN_INCLUSION_FEE
}

export function assertFeeWithin(fee: bigint, maxFee: bigint): void {
  if (fee > maxFee || fee >= 2n ** 32n) {
    const xlm = (stroops: bigint) => `${formatAmount(stroops, 7)} XLM`
    throw new StarlatchError(
      'FEE_TOO_HIGH',
      `The fee would be up to ${xlm(fee)}, and the cap is ${xlm(maxFee)}.`,
    )
  }
}

export async function sendOperations(
  network: Network,
  options: {
    payer: Ed25519Signer
    operations: readonly xdr.OperationBody[]
    /** For a contract operation. */
    data?: xdr.SorobanTransactionData
    maxFee: bigint
  },
): Promise<Receipt> {
  const { payer, operations, data } = options
  const [account, ledger, bid] = await Promise.all([
    readClassicAccount(network, payer.publicKey),
    nextLedger(network),
    inclusionFee(network, { isClassic: !data }),
  ])
  const fee = (data?.resourceFee ?? 0n) + bid * BigInt(operations.length)
  assertFeeWithin(fee, options.maxFee)
  if (!account || account.balance < fee) {
    throw new StarlatchError(
      'PAYER_UNFUNDED',
      `The fee payer ${payer.publicKey} has too little XLM. Fund it.`,
    )
  }
  const lastLedger = ledger.sequence + TRANSACTION_LEDGERS
  const tx = buildTransaction({
    source: payer.publicKey,
    sequence: account.seqNum + 1n,
    fee: Number(fee),
    operations,
    data,
    lastLedger,
  })
  const hash = transactionHash(tx, network.networkPassphrase)
  const envelope = envelopeOf(tx, [await decoratedSignature(payer, hash)]).toXdr('base64')
  return sendAndConfirm(network, {
    envelope,
    hash: bytesToHex(hash),
    firstLedger: ledger.sequence,
    lastLedger,
    timeoutMs: CONFIRMATION_TIMEOUT_MS,
  })
}
