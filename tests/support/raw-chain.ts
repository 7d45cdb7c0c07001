// Drives a localnet by bare RPC calls. Starlatch's own client would hide its lag, throttle and surges.
import {
  accountKey,
  buildTransaction,
  decoratedSignature,
  envelopeOf,
  resultName,
  transactionHash,
} from '@starlatch/rpc'
import { createLocalnet } from '@starlatch/testing'
import { xdr } from '@stellar/stellar-sdk'
import { vi } from 'vitest'
import { closing } from './chain.ts'

/** A localnet for one test. If it has a timer, that needs fake timers, and ticks only in `tick`. */
export async function rawChain(options = {}) {
  const net = await closing(createLocalnet(options))
  const ask = (method, params?) => net.rpc.request(method, params)
  const signed = async (tx, key) => ({
    tx,
    signatures: [await decoratedSignature(key, transactionHash(tx, net.networkPassphrase))],
  })
  const outcomeOf = ({ status, hash, errorResultXdr, resultXdr = errorResultXdr }) => ({
    status,
    hash,
    code: resultXdr && resultName(resultXdr),
    fee: resultXdr && xdr.TransactionResult.fromXdr(resultXdr, 'base64').feeCharged,
  })
  const raw = {
    net,
    ask,
    tick: (ledgers = 1) => vi.advanceTimersByTime(ledgers * (options.ledgerMs ?? 5000)),
    /** The node's answer, with the decoded entry as `data`. */
    async entry(key) {
      const { entries, ...rest } = await ask('getLedgerEntries', { keys: [key.toXdr('base64')] })
      const data = entries[0] && xdr.LedgerEntryData.fromXdr(entries[0].xdr, 'base64').value
      return { ...rest, ...entries[0], data }
    },
    account: async (key) => (await raw.entry(accountKey(key.publicKey))).data,
    /** `fee` is the whole fee. */
    async transaction(key, operation, { fee = 100, ...fields } = {}) {
      const sequence = fields.sequence ?? (await raw.account(key)).seqNum + 1n
      const source = key.publicKey
      const tx = buildTransaction({ source, sequence, fee, operations: [operation], ...fields })
      return envelopeOf(tx, (await signed(tx, key)).signatures)
    },
    async bump(key, { v1 }, fee) {
      const tx = new xdr.FeeBumpTransaction({
        feeSource: xdr.MuxedAccount.keyTypeEd25519(key.keyData),
        fee: BigInt(fee),
        innerTx: xdr.FeeBumpTransactionInnerTx.envelopeTypeTx(v1),
        ext: xdr.FeeBumpTransactionExt.v0(),
      })
      const envelope = new xdr.FeeBumpTransactionEnvelope(await signed(tx, key))
      return xdr.TransactionEnvelope.envelopeTypeTxFeeBump(envelope)
    },
    /** Resolves to the resources that an operation needs, and to its entries. */
    async simulate(key, operation, data?) {
      const transaction = (await raw.transaction(key, operation, { data })).toXdr('base64')
      const { transactionData, results } = await ask('simulateTransaction', { transaction })
      const auth = results?.[0].auth.map((text) =>
        xdr.SorobanAuthorizationEntry.fromXdr(text, 'base64'),
      )
      return { data: xdr.SorobanTransactionData.fromXdr(transactionData, 'base64'), auth }
    },
    send: async (envelope) =>
      outcomeOf(await ask('sendTransaction', { transaction: envelope.toXdr('base64') })),
    outcome: async ({ hash }) => outcomeOf(await ask('getTransaction', { hash })),
  }
  return raw
}
