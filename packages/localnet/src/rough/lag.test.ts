import { callToHostFunction, sc } from '@starlatch/core'
import { accountKey, buildTransaction, envelopeOf, invokeOperation } from '@starlatch/rpc'
import { Operation, xdr } from '@stellar/stellar-sdk'
import { afterAll, expect, test, vi } from 'vitest'
import { fundedKey, rawChain, testKey, XLM } from '#support'

vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
afterAll(() => vi.useRealTimers())

const times = (count, ask) => Promise.all(Array.from({ length: count }, ask))

/** What the nodes say, by their latest ledger. Each node must always say the same. */
async function byNode(ask) {
  const said = new Map()
  for (const [ledger, answer] of await times(40, ask)) {
    if (said.has(ledger)) expect(answer).toEqual(said.get(ledger))
    said.set(ledger, answer)
  }
  return [...said].sort(([a], [b]) => a - b)
}

const health = ({ ask }) =>
  byNode(async () => {
    const { latestLedger, latestLedgerCloseTime } = await ask('getHealth')
    return [latestLedger, Number(latestLedgerCloseTime)]
  })

test('every method answers from the ledger of its node, which is up to two behind', async () => {
  const raw = await rawChain({ rough: { lag: true } })
  const [[start], ...others] = await health(raw)
  expect(others).toEqual([])
  const { publicKey } = testKey()
  const [, hash] = [raw.net.fund(publicKey), raw.net.fund(publicKey)]
  const saying = (...answers) => answers.map((answer, i) => [start + i, answer])
  const nodesOn = (method, params, pick) =>
    byNode(async () => {
      const reply = await raw.ask(method, params)
      return [reply.latestLedger ?? reply.sequence, pick(reply)]
    })

  const balances = await byNode(async () => {
    const { latestLedger, data } = await raw.entry(accountKey(publicKey))
    return [latestLedger, data?.balance]
  })
  expect(balances).toEqual(saying(undefined, 10_000n * XLM, 20_000n * XLM))

  const contract = raw.net.contracts.nativeToken
  const func = callToHostFunction({ contract, method: 'balance', args: [sc.address(publicKey)] })
  const fields = { source: publicKey, sequence: 1n, fee: 100, operations: [invokeOperation(func)] }
  const transaction = envelopeOf(buildTransaction(fields)).toXdr('base64')
  const units = (xlm) => sc.i128(xlm * XLM).toXdr('base64')
  expect(
    await nodesOn('simulateTransaction', { transaction }, ({ results }) => results?.[0].xdr),
  ).toEqual(saying(undefined, units(10_000n), units(20_000n)))

  expect(await nodesOn('getTransaction', { hash }, ({ status }) => status)).toEqual(
    saying('NOT_FOUND', 'NOT_FOUND', 'SUCCESS'),
  )
  const ledgersOf = ({ events }) => events.map(({ ledger }) => ledger - start).filter(Boolean)
  expect(await nodesOn('getEvents', { startLedger: start }, ledgersOf)).toEqual(
    saying([], [1], [1, 2]),
  )
  expect(await nodesOn('getLatestLedger', {}, ({ sequence }) => sequence - start)).toEqual(
    saying(0, 1, 2),
  )

  raw.net.surge({ fee: 700 })
  raw.tick()
  expect(await nodesOn('getFeeStats', {}, ({ inclusionFee }) => inclusionFee.max)).toEqual([
    [start + 1, '100'],
    [start + 2, '100'],
    [start + 3, '700'],
  ])
})

test('a transaction is judged against the latest ledger, whichever node takes it', async () => {
  const raw = await rawChain({ rough: { lag: true } })
  const key = fundedKey(raw.net)
  const { seqNum } = await raw.account(key)
  const noting = (value) =>
    raw.transaction(key, Operation.manageData({ name: 'a', value }).body, { sequence: seqNum + 1n })
  await raw.send(await noting('first'))
  raw.tick()
  const transaction = (await noting('second')).toXdr('base64')
  const answers = await byNode(async () => {
    const { latestLedger, errorResultXdr } = await raw.ask('sendTransaction', { transaction })
    return [latestLedger, xdr.TransactionResult.fromXdr(errorResultXdr, 'base64').result.type]
  })
  expect(answers.map(([, code]) => code)).toEqual(['txBadSeq', 'txBadSeq'])
})

test('after an advance the nodes are two ledgers apart, and after a revert or a catch-up none', async () => {
  const raw = await rawChain({ rough: { lag: true }, now: () => 1_800_000_000_000 })
  const [before, snapshot] = [await health(raw), raw.net.snapshot()]
  const { sequence, closeTime } = raw.net.advance({ seconds: 86_400 })
  expect(await health(raw)).toEqual([2, 1, 0].map((lag) => [sequence - lag, closeTime - 5 * lag]))
  raw.net.catchUp()
  expect(await health(raw)).toEqual([[sequence, closeTime]])
  raw.tick()
  raw.net.revert(snapshot)
  expect(await health(raw)).toEqual(before)
})

test('a node that lags claims neither to be the latest nor to know the next close time', async () => {
  const raw = await rawChain({ rough: { lag: true }, ledgerMs: 60_000 })
  const answer = await raw.ask('getHealth')
  expect(answer.localnet).toMatchObject({ isLatest: false, ledgerMs: 60_000 })
  expect(answer).not.toHaveProperty('nextLedgerCloseTime')
})

test('the seed decides which node answers', async () => {
  const ledgersWith = async (seed) => {
    const raw = await rawChain({ rough: { lag: 3 }, seed })
    raw.tick(5)
    return (await times(30, () => raw.ask('getHealth'))).map(({ latestLedger }) => latestLedger)
  }
  const first = await ledgersWith(7)
  expect(new Set(first).size).toBe(4)
  expect(await ledgersWith(7)).toEqual(first)
  expect(await ledgersWith(8)).not.toEqual(first)
})
