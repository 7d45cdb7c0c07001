// The localnet's own accounts. They act through ordinary, signed transactions.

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
import { BASE_FEE, type Chain, PASSPHRASE } from './chain/chain.ts'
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

/** The key comes from public text, so it guards nothing: the localnet's money is play money. */
function operatorFrom(text: string): Operator {
  const { publicKey, sign } = platformBackend.ed25519Pair(sha256(utf8ToBytes(text)))
  const address = StrKey.encodeEd25519PublicKey(publicKey)
  return {
    address,
    run(chain, func, known) {
      const { data, auth } = known ? { data: known, auth: [] } : rehearse(chain, address, func)
      const tx = buildTransaction({
        source: address,
        sequence: sequenceOf(chain, address) + 1n,
        fee: BASE_FEE + Number(data.resourceFee),
        operations: [invokeOperation(func, auth)],
        data,
      })
      const signature = sign(transactionHash(tx, PASSPHRASE))
      const envelope = envelopeOf(tx, [
        new xdr.DecoratedSignature({ hint: publicKey.slice(-4), signature }),
      ])
      const submission = submissionOf(envelope, PASSPHRASE)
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
