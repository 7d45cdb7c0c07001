import assert from 'node:assert/strict'
import { pay } from 'starlatch'
import { fundedAccount, fundedKey } from 'starlatch/testing'
import { inHost, startChain } from './chain.ts'
import { median, type Result, timed, times, within } from './measure.ts'

/** The peer is the part of the very same payments that passes inside the host. */
export async function run(): Promise<Result[]> {
  const chain = await startChain()
  const account = await fundedAccount(chain)
  const payment = { token: 'XLM', to: fundedKey(chain).publicKey, amount: '1' }
  await timed(200, () => pay(account, payment))
  const samples = await times(400, async () => {
    const before = { ...inHost }
    const whole = await timed(1, () => pay(account, payment))
    assert.equal(inHost.calls - before.calls, 3, 'One payment is to record, enforce and apply.')
    return { whole, host: inHost.ms - before.ms }
  })
  chain.close()
  const [ours, peer] = [
    median(samples.map(({ whole }) => whole)),
    median(samples.map(({ host }) => host)),
  ]
  return [within('A passkey payment on the localnet', { ours, peer }, 2)]
}
