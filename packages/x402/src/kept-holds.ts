// Keeps the payments that sellers hold in the store, so that they still count after a restart.
import { type Account, holdsOn, openHolds } from '@starlatch/client'
import { oneAtATime } from '@starlatch/rpc'
import * as z from 'zod/mini'
import { digestFor, type PurchaseStore, recordIn } from './store.ts'

const digits = z.string().check(z.regex(/^\d{1,39}$/))

const record = z.object({
  holds: z.array(
    z.object({
      nonce: digits,
      ruleId: z.int(),
      token: z.string(),
      amount: digits,
      expiration: z.int(),
    }),
  ),
})

const storedFor = (agent: Account, store: PurchaseStore) =>
  recordIn(store, digestFor(agent, 'holds'), record)

/** Has the agent's client count what an earlier process, or another, has handed over. */
export async function recallHolds(agent: Account, store: PurchaseStore): Promise<void> {
  const kept = (await storedFor(agent, store).read())?.holds ?? []
  const all = holdsOn(agent.client)
  const known = new Set([...all].map(({ nonce, expiration }) => `${nonce} ${expiration}`))
  for (const hold of kept.filter(({ nonce, expiration }) => !known.has(`${nonce} ${expiration}`)))
    all.add({
      ...hold,
      account: agent.address,
      nonce: BigInt(hold.nonce),
      amount: BigInt(hold.amount),
    })
}

const inTurn = oneAtATime()

/** Writes the holds that are handed over, and have not lapsed by `ledger`. */
export const keepHolds = (agent: Account, store: PurchaseStore, ledger: number): Promise<void> =>
  // A slow write must not end after a later one, and undo it.
  inTurn(agent.address, async () => {
    await recallHolds(agent, store)
    const holds = openHolds(agent)
      .filter(({ expiration, isDraft }) => !isDraft && expiration >= ledger)
      .map(({ nonce, ruleId, token, amount, expiration }) => ({
        nonce: String(nonce),
        ruleId,
        token,
        amount: String(amount),
        expiration,
      }))
    await storedFor(agent, store).write({ holds })
  })
