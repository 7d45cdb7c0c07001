// What a client asks of a node that takes 100 ms longer for each call, beside the stock SDK.
import assert from 'node:assert/strict'
import { setTimeout as pause } from 'node:timers/promises'
import {
  Address,
  Keypair,
  nativeToScVal,
  Operation,
  rpc,
  TransactionBuilder,
} from '@stellar/stellar-sdk'
import { type Account, connectAccount, createClient, grantSession, pay } from 'starlatch'
import { faultyProxy, fundedAccount, fundedKey, startLocalnet, testKey } from 'starlatch/testing'
import { entryFromXdr, entryToXdr, signUnderRules } from '../packages/core/src/index.ts'
import { median, type Result, times } from './measure.ts'

const DELAY_MS = 100
const SAMPLES = 7

interface Cost {
  readonly calls: number
  readonly trips: number
  readonly ms: number
}

export async function run(): Promise<Result[]> {
  const net = await startLocalnet()
  const proxy = await faultyProxy(net.rpcUrl)
  const owner = await fundedAccount(net)
  const to = fundedKey(net).publicKey
  const source = Keypair.fromSecret(fundedKey(net).secret)

  // A round trip is a chain of calls each of which began after the one before had ended.
  let [calls, trips] = [0, 0]
  proxy.fault = async ({ forward }) => {
    calls++
    const depth = trips + 1
    await pause(DELAY_MS)
    const result = await forward()
    trips = Math.max(trips, depth)
    return result
  }

  /** The medians of what an action costs until it calls `prompt`, and until it ends. */
  async function costOf(action: (prompt: () => true) => Promise<unknown>) {
    const samples = await times(SAMPLES, async () => {
      ;[calls, trips] = [0, 0]
      const started = performance.now()
      const sofar = (): Cost => ({ calls, trips, ms: performance.now() - started })
      let atPrompt: Cost | undefined
      await action(() => {
        atPrompt = sofar()
        return true
      })
      assert(atPrompt, 'The action never came to its prompt.')
      return { atPrompt, whole: sofar() }
    })
    // The counts are the worst of the samples, since they are targets.
    const summary = (costs: Cost[]): Cost => ({
      calls: Math.max(...costs.map((cost) => cost.calls)),
      trips: Math.max(...costs.map((cost) => cost.trips)),
      ms: median(costs.map((cost) => cost.ms)),
    })
    return {
      atPrompt: summary(samples.map(({ atPrompt }) => atPrompt)),
      whole: summary(samples.map(({ whole }) => whole)),
    }
  }

  async function warmAccount(feePayer?: string): Promise<Account> {
    const client = await createClient({ url: net.url, rpc: proxy.url, feePayer })
    return connectAccount(client, owner)
  }

  /** It knows the rule and the verifier beforehand, and checks neither the recipient nor any limit. */
  async function stockPayment(prompt: () => true) {
    const server = new rpc.Server(proxy.url, { allowHttp: true })
    const { networkPassphrase, contracts } = net
    const account = await server.getAccount(source.publicKey())
    const args = [owner.address, to].map((address) => new Address(address).toScVal())
    const transfer = {
      contract: contracts.nativeToken,
      function: 'transfer',
      args: [...args, nativeToScVal(1n, { type: 'i128' })],
    }
    const unsigned = new TransactionBuilder(account, { fee: '100', networkPassphrase })
      .addOperation(Operation.invokeContractFunction(transfer))
      .setTimeout(0)
      .build()
    const recorded = await server.simulateTransaction(unsigned)
    assert(rpc.Api.isSimulationSuccess(recorded))
    const [asked] = recorded.result?.auth ?? []
    const entry = asked && entryFromXdr(asked)
    const [signer] = owner.signers
    assert(entry && signer?.scheme === 'webauthn')
    prompt()
    const listed = {
      type: 'external',
      verifier: contracts.webauthnVerifier,
      keyData: signer.keyData,
    } as const
    const signed = await signUnderRules(
      { ...entry, expiration: recorded.latestLedger + 60 },
      { networkPassphrase, ruleIds: [0], signers: [{ signer, listed }] },
    )
    const auth = signed.map(entryToXdr)
    const enforced = await server.prepareTransaction(
      TransactionBuilder.cloneFrom(unsigned)
        .clearOperations()
        .addOperation(Operation.invokeContractFunction({ ...transfer, auth }))
        .build(),
    )
    enforced.sign(source)
    const { hash } = await server.sendTransaction(enforced)
    assert.equal((await server.pollTransaction(hash)).status, 'SUCCESS')
  }

  const [relayed, selfPaid] = [await warmAccount(), await warmAccount(fundedKey(net).secret)]
  const paying = (account: Account) => (review: () => true) =>
    pay({ ...account, review }, { token: 'XLM', to, amount: 1n })
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
  const stock = await costOf(stockPayment)
  const payment = await costOf(paying(relayed))
  const ownFees = await costOf(paying(selfPaid))
  const grant = await costOf((review) =>
    grantSession({ ...relayed, review }, { key: testKey(), expiresIn: '7d', spend }),
  )
  await Promise.all([proxy.close(), net.close()])

  return [
    row("Before a payment's prompt", payment.atPrompt, stock.atPrompt, { trips: 2, calls: 3 }),
    row("Before a grant's prompt", grant.atPrompt, undefined, { trips: 3, calls: 5 }),
    row("The client's part in a relayed payment", payment.whole, undefined, { trips: 3, calls: 4 }),
    row('A whole payment, with a fee payer', ownFees.whole, stock.whole, { trips: 5, calls: 8 }),
  ]
}

const show = ({ calls, trips, ms }: Cost) => `${calls} calls in ${trips} trips, ${ms.toFixed(0)} ms`

const row = (work: string, ours: Cost, peer: Cost | undefined, most: Omit<Cost, 'ms'>): Result => ({
  work,
  ours: show(ours),
  peer: peer ? show(peer) : '',
  result: peer ? `${(ours.ms / peer.ms).toFixed(2)}× the wait` : '',
  target: {
    text: `≤ ${most.calls} calls in ${most.trips} trips`,
    met: ours.calls <= most.calls && ours.trips <= most.trips,
  },
})
