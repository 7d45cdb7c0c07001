import assert from 'node:assert/strict'
import { judge, nextLedger } from 'starlatch'
import { fundedAccount, fundedKey } from 'starlatch/testing'
import { paymentCall, signCall } from '../packages/client/src/index.ts'
import { entryFromXdr } from '../packages/core/src/index.ts'
import { readSnapshotsFor, simulate } from '../packages/rpc/src/index.ts'
import { inHost, startChain } from './chain.ts'
import { cycle, faster, inTurns, type Result, timed, times } from './measure.ts'

export async function run(): Promise<Result[]> {
  const chain = await startChain()
  const to = fundedKey(chain).publicKey
  const next = cycle(
    await times(50, async () => {
      const account = await fundedAccount(chain)
      const payment = await paymentCall(account, { token: 'XLM', to, amount: '1' })
      const signed = await signCall(account, { ...payment, validForLedgers: 1000 })
      const [snapshot] = await readSnapshotsFor(
        chain,
        signed.auth.flatMap((entry) => entryFromXdr(entry) ?? []),
      )
      const [entry] = signed.auth
      assert(snapshot && entry)
      return { signed, snapshot, entry: entry.toXdr('base64') }
    }),
  )
  const ledger = await nextLedger(chain)
  const { ours, peer } = await inTurns(20, {
    ours: () => timed(100, () => assert.equal(judge({ ...next(), ledger }).verdict, 'allowed')),
    async peer() {
      const before = inHost.ms
      await timed(10, () => simulate(chain, next().signed))
      return (inHost.ms - before) / 10
    },
  })
  chain.close()
  return [faster('Judge a passkey payment', { ours, peer }, 10)]
}
