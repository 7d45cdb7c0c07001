import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { cli, codeOf, tempFolder, testKey } from '#support'
import { verifyAuditLog } from '../index.ts'
import { openDatabase } from '../store/open.ts'
import { auditLines, auditLog } from './log.ts'
import { pruneAuditLog } from './prune.ts'
import { canonical, signRecord } from './record.ts'

const START = Date.parse('2030-01-31T00:00:00Z')

/** Record `n` is from `n` seconds after the start. */
async function logOf(count) {
  const db = await openDatabase(':memory:')
  onTestFinished(() => db.destroy())
  const key = testKey()
  let time = START
  const audit = auditLog(db, key, () => time)
  for (let n = 1; n <= count; n++) {
    time += 1000
    await audit.append('verdict', { n })
  }
  const lines = () => Array.fromAsync(auditLines(db))
  return {
    db,
    key,
    lines,
    whole: await lines(),
    pruneUpTo: (n, log = audit) => pruneAuditLog({ db, audit: log }, START + 1000 * n + 1),
    verify: (given, checkpoint?, keys = [key.publicKey]) =>
      verifyAuditLog(given, { keys, checkpoint }),
    edit: (seq, row) => db.updateTable('audit_log').set(row).where('seq', '=', seq).execute(),
  }
}

test('a pruned log verifies from a checkpoint that is in it or just before it, and from no other', async () => {
  const { whole, lines, pruneUpTo, verify } = await logOf(6)
  await pruneUpTo(3)
  const kept = await lines()
  expect(kept.slice(0, 3)).toEqual(whole.slice(3))
  for (const checkpoint of [whole[2], whole[4], kept.at(-1)])
    expect(await verify(kept, checkpoint)).toEqual({ records: 4, pruned: 3 })
  await expect(verify(kept)).rejects.toThrow(/pruned up to record 3, .* only from a checkpoint/)
  await expect(verify(kept, whole[1])).rejects.toThrow(/give a later one/)
})

test('a head that was cut off shows, whatever the checkpoint, and also in a pruned log', async () => {
  const { whole, lines, pruneUpTo, verify } = await logOf(6)
  for (const checkpoint of [undefined, whole[2], whole[3], whole[5]])
    await expect(verify(whole.slice(3), checkpoint)).rejects.toThrow(/head was cut off/)
  await pruneUpTo(3)
  const kept = await lines()
  await expect(verify(kept.slice(1), kept.at(-1))).rejects.toThrow(/head was cut off/)
})

test('a pruned log that its own key rewrote shows against the checkpoint before it', async () => {
  const { whole, key, lines, pruneUpTo, verify } = await logOf(3)
  const { warrant: _, ...third } = JSON.parse(whole[2])
  const other = canonical(await signRecord({ ...third, version: 1 }, key))
  await pruneUpTo(3)
  await expect(verify(await lines(), other)).rejects.toThrow(/rewritten/)
})

test('a log that is pruned to its end goes on, and then comes to rest', async () => {
  const { whole, lines, pruneUpTo, verify } = await logOf(3)
  await pruneUpTo(99)
  const kept = await lines()
  expect(await verify(kept, whole[2])).toEqual({ records: 1, pruned: 3 })
  await pruneUpTo(99)
  expect(await lines()).toEqual(kept)
})

test('a record that is dated back in the database is not pruned', async () => {
  const { whole, lines, edit, pruneUpTo, verify } = await logOf(4)
  const datedBack = (line) => line.replace(/"time":"[^"]+"/, '"time":"2020-01-01T00:00:00.000Z"')
  await edit(2, { line: datedBack(whole[1]) })
  await pruneUpTo(1)
  expect(await codeOf(pruneUpTo(1))).toBe('AUDIT_LOG_BROKEN')
  await expect(verify(await lines(), whole[3])).rejects.toThrow(/Line 1 has been edited/)
})

test("a stranger's old record, planted to have the log pruned behind it, shows", async () => {
  const { db, whole, lines, edit, pruneUpTo, verify } = await logOf(3)
  const { warrant: _, key: __, ...last } = JSON.parse(whole[2])
  const time = new Date(START).toISOString()
  const planted = await signRecord({ ...last, version: 1, time }, testKey())
  await edit(3, { hash: planted.hash, line: canonical(planted) })
  await db.deleteFrom('audit_log').where('seq', '<', 3).execute()
  await pruneUpTo(0)
  const kept = await lines()
  await expect(verify(kept, kept.at(-1))).rejects.toThrow(/last that was pruned.* another key/)
})

test("a new signing key prunes the old one's records", async () => {
  const { db, key, whole, lines, pruneUpTo, verify } = await logOf(3)
  const next = testKey()
  await pruneUpTo(2, auditLog(db, next, Date.now))
  expect(await verify(await lines(), whole[2], [next.publicKey, key.publicKey])).toEqual({
    records: 2,
    pruned: 2,
  })
})

test('a long log is pruned in batches, and an export that is overtaken fails', async () => {
  const { db, whole, lines, pruneUpTo, verify } = await logOf(1003)
  const reading = auditLines(db)
  await reading.next()
  expect([await pruneUpTo(1002), await pruneUpTo(1002)]).toEqual([true, false])
  await expect(Array.fromAsync(reading)).rejects.toThrow(/Export it again/)
  expect(await verify(await lines(), whole.at(-1))).toEqual({ records: 3, pruned: 1002 })
})

test('the command verifies a pruned export, and says how much was pruned', async () => {
  const { key, whole, lines, pruneUpTo } = await logOf(3)
  await pruneUpTo(2)
  const log = join(tempFolder(), 'audit.jsonl')
  const checkpoint = join(tempFolder(), 'checkpoint.json')
  writeFileSync(log, (await lines()).join('\n'))
  writeFileSync(checkpoint, whole[1])
  const flags = ['--checkpoint', checkpoint, '--public-key', key.publicKey]
  expect((await cli(['audit-log', 'verify', log, ...flags])).stdout).toMatch(
    /^2 records are whole .* pruned the 2 before them/,
  )
})
