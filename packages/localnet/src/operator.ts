// The localnet's own accounts. They act through ordinary, signed transactions. Each is simulated
// in the very ledger that it then closes, so no surge and no rent can come in between.

import { platformBackend, StarlatchError, sha256, utf8ToBytes } from '@starlatch/core'
import {
  accountKey,
  buildTransaction,
  envelopeOf,
  failureOf,
  invokeOperation,
  toAccountId,
  transactionHash,
} from '@starlatch/rpc'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { type Chain, PASSPHRASE } from './chain/chain.ts'
import { toBase64 } from './chain/entries.ts'
import { randomSeed } from './chain/invoke.ts'
import { submissionOf } from './chain/submission.ts'

export interface Operator {
  readonly address: string
  /** Runs a host function that needs no authorization but the operator's. Without `known`, it is simulated first. */
  run(
    chain: Chain,
    func: xdr.HostFunction,
    known?: xdr.SorobanTransactionData,
  ): { hash: string; value: xdr.ScVal | null }
}

type Fields = Omit<Parameters<typeof buildTransaction>[0], 'fee'> & {
  readonly data: xdr.SorobanTransactionData
}

/** A transaction's own fee field has 32 bits, which is 429 XLM. More takes a fee bump. */
const MAX_OWN_FEE = 2n ** 32n - 1n

/** The key comes from public text, so it guards nothing: the localnet's money is play money. */
function operatorFrom(text: string): Operator {
  const { publicKey, sign } = platformBackend.ed25519Pair(sha256(utf8ToBytes(text)))
  const address = StrKey.encodeEd25519PublicKey(publicKey)
  const signed = <Tx extends xdr.Transaction | xdr.FeeBumpTransaction>(tx: Tx) => {
    const signature = sign(transactionHash(tx, PASSPHRASE))
    return {
      tx,
      signatures: [new xdr.DecoratedSignature({ hint: publicKey.slice(-4), signature })],
    }
  }

  /** Bids `price` for each operation. */
  function envelopeFor(fields: Fields, price: bigint): xdr.TransactionEnvelope {
    const fee = fields.data.resourceFee + price
    const fits = fee <= MAX_OWN_FEE
    const { tx, signatures } = signed(buildTransaction({ ...fields, fee: fits ? Number(fee) : 0 }))
    if (fits) return envelopeOf(tx, signatures)
    const bump = new xdr.FeeBumpTransaction({
      feeSource: tx.sourceAccount,
      // The bump counts as an operation.
      fee: fee + price,
      innerTx: xdr.FeeBumpTransactionInnerTx.envelopeTypeTx(
        new xdr.TransactionV1Envelope({ tx, signatures }),
      ),
      ext: xdr.FeeBumpTransactionExt.v0(),
    })
    return xdr.TransactionEnvelope.envelopeTypeTxFeeBump(
      new xdr.FeeBumpTransactionEnvelope(signed(bump)),
    )
  }

  return {
    address,
    run(chain, func, known) {
      const { data, auth } = known ? { data: known, auth: [] } : rehearse(chain, address, func)
      const sequence = sequenceOf(chain, address) + 1n
      const fields = { source: address, sequence, operations: [invokeOperation(func, auth)], data }
      const price = chain.market.priceOf(chain.nextHeader().sequence)
      const submission = submissionOf(envelopeFor(fields, BigInt(price.fee)), PASSPHRASE)
      const [outcome] = chain.closeLedger([submission], { ifEmpty: false })
      if (outcome?.outcome !== 'applied') {
        throw new StarlatchError(
          'TRANSACTION_REJECTED',
          `The localnet's account ${address} can no longer send transactions.`,
        )
      }
      if (!outcome.success)
        throw failureOf(outcome.soroban?.diagnostics ?? [], 'it failed', submission.hash)
      return { hash: submission.hash, value: outcome.soroban?.value ?? null }
    },
  }
}

function rehearse(chain: Chain, source: string, func: xdr.HostFunction) {
  const reply = chain.host('simulate', chain.nextHeader(), {
    source: toAccountId(source).toXdr('base64'),
    operation: toBase64(invokeOperation(func).toXdr()),
    authMode: 'record',
    v2Credentials: true,
    instructionLeeway: 0,
    seed: randomSeed(),
  })
  if (!reply.transactionData || !reply.invocation)
    throw failureOf(reply.events ?? [], reply.error ?? '')
  return {
    data: xdr.SorobanTransactionData.fromXdr(reply.transactionData, 'base64'),
    auth: reply.invocation.auth.map((entry) =>
      xdr.SorobanAuthorizationEntry.fromXdr(entry, 'base64'),
    ),
  }
}

function sequenceOf(chain: Chain, address: string): bigint {
  const stored = chain.store.entry(accountKey(address).toXdr())
  const data = stored && xdr.LedgerEntry.fromXdr(stored.entry).data
  return data?.type === 'account' ? data.account.seqNum : 0n
}

/** Holds the XLM. As on every Stellar network, its key comes from the passphrase. */
export const root = operatorFrom(PASSPHRASE)

export const usdcIssuer = operatorFrom('The issuer of test USDC on the Starlatch localnet')
