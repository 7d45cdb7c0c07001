import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { getTransaction, readClassicAccount } from '@starlatch/rpc'
import { describe, expect, test } from 'vitest'
import { closing, codeOf, latestLedger, tempFolder, testKey } from '#support'
import { createLocalnet } from './index.ts'

const closeTimeOfNext = async (net) =>
  Number(
    (await net.rpc.request('getTransaction', { hash: net.fund(testKey().publicKey) })).createdAt,
  )

test('close time follows the wall clock, plus the offset, and never goes back', async () => {
  let seconds = 1_800_000_000
  const net = await closing(createLocalnet({ now: () => seconds * 1000 }))
  expect([await closeTimeOfNext(net), await closeTimeOfNext(net)]).toEqual([seconds, seconds])
  const start = await latestLedger(net)
  expect(net.advance({ ledgers: 10 })).toEqual({ sequence: start + 10, closeTime: seconds + 50 })
  expect((await net.rpc.request('localnet_advance', { seconds: 11 })).latestLedger).toBe(start + 13)
  seconds += 100
  expect(await closeTimeOfNext(net)).toBe(seconds + 61)
  seconds -= 3600
  expect(await closeTimeOfNext(net)).toBe(seconds + 3661)
})

test('revert takes back entries, history and the clock, as often as asked', async () => {
  const net = await closing(createLocalnet({ now: () => 1_800_000_000_000 }))
  const [kept, lost] = [testKey().publicKey, testKey().publicKey]
  const keptHash = net.fund(kept)
  const health = await net.rpc.request('getHealth')
  const snapshot = net.snapshot()
  for (const _ of [1, 2]) {
    const hash = net.fund(lost)
    net.fund(kept)
    const later = net.snapshot()
    net.advance({ ledgers: 200_000 })
    expect((await getTransaction(net, keptHash)).status).toBe('NOT_FOUND')
    net.revert(snapshot)
    expect(await net.rpc.request('getHealth')).toEqual({
      ...health,
      localnet: { ...health.localnet, epoch: expect.not.stringMatching(health.localnet.epoch) },
    })
    expect(await readClassicAccount(net, lost)).toBeUndefined()
    expect((await readClassicAccount(net, kept)).balance).toBe(10n ** 11n)
    expect([
      (await getTransaction(net, hash)).status,
      (await getTransaction(net, keptHash)).status,
    ]).toEqual(['NOT_FOUND', 'SUCCESS'])
    expect(await codeOf(() => net.revert(later))).toBe('INVALID_INPUT')
  }
})

describe('a data folder', () => {
  test('is refused while it is in use, and opens as it was afterwards', async () => {
    const data = tempFolder()
    const first = createLocalnet({ data })
    const hash = first.fund(testKey().publicKey)
    const ledger = await latestLedger(first)
    expect(await codeOf(() => createLocalnet({ data }))).toBe('DATA_IN_USE')
    first.close()
    const second = await closing(createLocalnet({ data }))
    expect([second.contracts, await latestLedger(second)]).toEqual([first.contracts, ledger])
    expect((await getTransaction(second, hash)).status).toBe('SUCCESS')
  })

  test('from a newer release, or with a damaged file, is refused with the cause', () => {
    const [newer, damaged] = [tempFolder(), tempFolder()]
    const db = new DatabaseSync(join(newer, 'localnet.sqlite'))
    db.exec('PRAGMA user_version = 99')
    db.close()
    writeFileSync(join(damaged, 'localnet.sqlite'), 'x'.repeat(5000))
    expect(() => createLocalnet({ data: newer })).toThrow(/version 99, from a newer Starlatch/)
    expect(() => createLocalnet({ data: damaged })).toThrow(/not a database/)
  })
})
