import { connectAccount, createClient, grantSession } from 'starlatch'
import { fundedAccount, testKey } from 'starlatch/testing'
import { startChain } from './chain.ts'
import { type Result, within } from './measure.ts'

export async function run(): Promise<Result[]> {
  const chain = await startChain()
  const owner = await fundedAccount(chain)
  let trips = 0
  let trip: Promise<void> | undefined
  // Requests that are sent before any of them is answered make one round trip.
  async function request(method: string, params?: object) {
    trip ??= new Promise((resolve) =>
      setTimeout(() => {
        trips++
        trip = undefined
        resolve()
      }),
    )
    await trip
    return chain.rpc.request(method, params)
  }
  const client = await createClient({
    rpc: { request },
    networkPassphrase: chain.networkPassphrase,
  })
  let rules = 1
  async function tripsWith(count: number) {
    for (; rules < count; rules++)
      await grantSession(owner, {
        key: testKey().publicKey,
        expiresIn: '1d',
        spend: [{ token: 'XLM', limit: '1' }],
      })
    trips = 0
    await connectAccount(client, { address: owner.address, signers: owner.signers })
    return trips
  }
  const [peer, ours] = [await tripsWith(10), await tripsWith(100)]
  chain.close()
  return [within('Round trips to connect: 100 rules, against 10', { ours, peer }, 1, String)]
}
