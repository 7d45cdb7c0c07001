import { signCall } from '@starlatch/client'
import { getTransaction } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import {
  closing,
  fundedAccount,
  metric,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  transfer,
} from '#support'
import { EXCLUSIVE, nextInLine } from './line.ts'

describe('free channels go', () => {
  /** Each job is named by its account's letter and a number. They are given oldest first. */
  const dueOf = (free, ...jobs) =>
    nextInLine(
      jobs.map((given, created_at) => {
        const job = typeof given === 'string' ? { id: given } : given
        const rest = { channel: null, exclusive: EXCLUSIVE.no, served_at: null }
        return { account: job.id[0], created_at, ...rest, ...job }
      }),
      free,
    ).map(({ id }) => id)
  const sent = (id, more?) => ({ id, channel: 'G', ...more })
  const alone = (id, exclusive = EXCLUSIVE.yes) => ({ id, exclusive })

  test.each([
    ['to each account in turn', 4, ['a1', 'a2', 'a3', 'b1', 'b2'], ['a1', 'b1', 'a2', 'b2']],
    ['to the account that holds the fewest', 1, [sent('a1'), 'a2', 'b1'], ['b1']],
    [
      'to one that came later, if the other has just had a turn',
      1,
      [{ id: 'a1', served_at: 9 }, 'b1'],
      ['b1'],
    ],
    [
      'to a long queue, before one that came after its last turn',
      1,
      [{ id: 'a1', served_at: 0.5 }, 'a2', 'b1'],
      ['a1'],
    ],
    [
      'past an account whose jobs cannot be sent yet',
      2,
      [sent('a1'), alone('a2'), 'a3', sent('b1'), 'b2'],
      ['b2'],
    ],
    [
      'one to an account whose jobs must be alone',
      3,
      [alone('a1'), alone('a2'), 'b1', 'b2'],
      ['a1', 'b1', 'b2'],
    ],
    [
      "to a revocation before its account's queue",
      2,
      ['a1', 'a2', alone('a3', EXCLUSIVE.first)],
      ['a3'],
    ],
  ])('%s', (_, free, jobs, due) => {
    expect(dueOf(free, ...jobs)).toEqual(due)
  })
})

// Counted in the queue's own payments, which a slow machine cannot add to.
test.each([
  [1, { ledgerMs: 200 }],
  [3, { ledgerMs: 200, rough: true, seed: 3 }],
])(
  "with %i channels, a payment takes the next turn after another account's queue",
  async (channels, options) => {
    const net = await closing(startLocalnet(options))
    const funded = () => fundedAccount(net, { signer: testKey() })
    const [busy, other] = await Promise.all([funded(), funded()])
    const payment = (account) =>
      signCall(account, {
        ...transfer(net, account.address, net.contracts.factory, 1n),
        validForLedgers: 2000,
      })
    const queue = await Array.fromAsync({ length: 9 * channels }, () => payment(busy))
    const lone = await payment(other)

    // The node takes nothing until all are in line.
    const opened = Promise.withResolvers()
    let isHeld = false
    async function request(method, params) {
      if (isHeld && method === 'sendTransaction') await opened.promise
      return net.rpc.request(method, params)
    }
    const server = await serverOn(net, { rpc: { request }, relayer: { channels } })
    const inLine = (count) =>
      expect.poll(() => metric(server, 'relay_jobs_unfinished'), { timeout: 60_000 }).toBe(count)
    isHeld = true
    const queued = queue.map((call) => relay(server, call))
    await inLine(queue.length)
    const waiting = relay(server, lone)
    await inLine(queue.length + 1)
    opened.resolve()

    const ledgerOf = async (answer) => (await getTransaction(net, (await answer).hash)).ledger
    await Promise.all(queued)
    net.catchUp()
    const [own, ...others] = await Promise.all([waiting, ...queued].map(ledgerOf))
    // Those that were out already, and on a node that throttles, those that were sent beside it.
    const most = options.rough ? 3 * channels : channels
    expect(others.filter((ledger) => ledger < own).length).toBeLessThanOrEqual(most)
  },
)
