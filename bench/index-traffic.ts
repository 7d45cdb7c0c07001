// What each scope of the index downloads from a localnet on which nearly all traffic is other people's.
import assert from 'node:assert/strict'
import { setTimeout } from 'node:timers/promises'
import { Asset, Keypair, Operation, rpc, TransactionBuilder, type xdr } from '@stellar/stellar-sdk'
import { pay } from 'starlatch'
import { createServer, type ServerOptions } from 'starlatch/server'
import { fundedAccount, fundedKey, startLocalnet, testKey } from 'starlatch/testing'
import { contractWasm } from '../contracts/index.ts'
import { sc } from '../packages/core/src/index.ts'
import type { Result } from './measure.ts'

const ROUNDS = 40
const PER_TRANSACTION = 25

export async function run(): Promise<Result[]> {
  const net = await startLocalnet()
  const { networkPassphrase, contracts } = net
  const node = new rpc.Server(net.rpcUrl, { allowHttp: true })
  async function send(source: Keypair, operation: xdr.Operation) {
    const account = await node.getAccount(source.publicKey())
    const builder = new TransactionBuilder(account, { fee: '100', networkPassphrase })
    let transaction = builder.addOperation(operation).setTimeout(0).build()
    if (operation.body.type === 'invokeHostFunction') {
      const simulation = await node.simulateTransaction(transaction, { cpuInstructions: 20e6 })
      transaction = rpc.assembleTransaction(transaction, simulation).build()
    }
    transaction.sign(source)
    const { hash } = await node.sendTransaction(transaction)
    assert.equal((await node.pollTransaction(hash)).status, 'SUCCESS')
  }
  const stranger = () => Keypair.fromSecret(fundedKey(net).secret)
  const issuer = stranger()
  const payer = stranger()
  const payee = stranger()
  const foreign = new Asset('EUR', issuer.publicKey())
  await send(issuer, Operation.createStellarAssetContract({ asset: foreign }))
  for (const holder of [payer, payee]) await send(holder, Operation.changeTrust({ asset: foreign }))
  const splitter = net.deploy(contractWasm('splitter'))
  /** The localnet has no events for classic payments. These have the same shape and size. */
  function payMany(from: Keypair, to: Keypair, asset: Asset) {
    const args = [
      sc.address(from.publicKey()),
      sc.address(asset.contractId(networkPassphrase)),
      sc.vec(Array(PER_TRANSACTION).fill(sc.address(to.publicKey()))),
      sc.i128(1n),
    ]
    return send(
      from,
      Operation.invokeContractFunction({ contract: splitter, function: 'split', args }),
    )
  }

  const indexFromLedger = (await node.getHealth()).latestLedger + 1
  const owner = await fundedAccount(net, { signer: testKey() })
  for (let round = 0; round < ROUNDS; round++) {
    await payMany(issuer, payer, foreign)
    await payMany(payer, payee, foreign)
    await payMany(payer, payee, Asset.native())
    await pay(owner, { token: 'USDC', to: contracts.factory, amount: '1' })
  }

  async function measure(work: string, scope: Partial<ServerOptions>): Promise<Result> {
    const total = { events: 0, eventBytes: 0, transactionBytes: 0 }
    async function request(method: string, params?: object) {
      const result = await net.rpc.request(method, params)
      const bytes = JSON.stringify(result).length
      if (method.startsWith('getTransaction')) total.transactionBytes += bytes
      if (method !== 'getEvents') return result
      total.events += (result as { events: unknown[] }).events.length
      total.eventBytes += bytes
      return result
    }
    const server = await createServer({
      url: 'http://localhost',
      rpc: { request },
      networkPassphrase,
      contracts,
      tokens: { USDC: { address: contracts.usdcToken, decimals: 7 } },
      database: ':memory:',
      signingKey: testKey(),
      indexFromLedger,
      ...scope,
    })
    const get = async (path: string) =>
      (await server.handle(new Request(`http://localhost/v1/${path}`)))?.json()
    const { latestLedger } = await node.getHealth()
    while ((await get('index')).ledger < latestLedger) await setTimeout(50)
    const made = await get(`accounts/${owner.address}/activity?type=payment.made`)
    assert.equal(made.items.length, ROUNDS)
    await server.close()
    const kB = (bytes: number) => `${(bytes / 1000).toFixed(0)} kB`
    const ours = `${total.events} events in ${kB(total.eventBytes)}`
    return { work, ours, peer: '', result: `${kB(total.transactionBytes)} of transactions` }
  }

  const results = [
    await measure('The whole index', {}),
    await measure('An index of XLM and USDC', { indexTokens: ['XLM', 'USDC'] }),
    await measure('An index of USDC', { indexTokens: ['USDC'] }),
    await measure('An index of one account', { indexAccounts: [owner.address] }),
  ]
  await net.close()
  return results
}
