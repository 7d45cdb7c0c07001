// The signing key signs warrants, and the warrants' keys sign the records.
import { base64 } from '@scure/base'
import { signCall } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { describe, expect, onTestFinished, test } from 'vitest'
import {
  check,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  transfer,
} from '#support'
import { openMaintenance, verifyAuditLog } from '../index.ts'
import { openDatabase } from '../store/open.ts'
import { auditLines, auditLog } from './log.ts'
import { canonical, FIRST_PREVIOUS, signRecord, warrantDigest } from './record.ts'
import { WARRANT_MS, WARRANT_RECORDS } from './warrants.ts'

/** A key in a device, which counts its signatures and can be given another way to answer. */
function inDevice(key = testKey()) {
  const device = { asked: 0, sign: key.sign }
  const sign = (digest) => {
    device.asked++
    return device.sign(digest)
  }
  return { device, key: { ...key, sign } }
}

const unplugged = () => Promise.reject(new StarlatchError('SIGNER_UNAVAILABLE', 'It is unplugged.'))

async function newLog() {
  const db = await openDatabase(':memory:')
  onTestFinished(() => db.destroy())
  const { device, key } = inDevice()
  const clock = { time: Date.now() }
  const audit = auditLog(db, key, () => clock.time)
  const add = () => audit.append('verdict', {})
  const verify = (keys = [key.publicKey]) => verifyAuditLog(auditLines(db), { keys })
  return { db, device, key, clock, audit, add, verify }
}

test('many records at once take one signature, and each is signed when it is stored', async () => {
  const { device, add, verify } = await newLog()
  await Promise.all(Array.from({ length: 50 }, add))
  expect([device.asked, await verify()]).toEqual([1, { records: 50 }])
})

test('the next warrant is asked for early, and no record waits for it', async () => {
  const { device, clock, add, verify } = await newLog()
  await add()
  const { sign } = device
  const gate = Promise.withResolvers()
  device.sign = (digest) => gate.promise.then(() => sign(digest))
  clock.time += 0.6 * WARRANT_MS
  await add()
  await add()
  expect(device.asked).toBe(2)

  gate.resolve()
  clock.time += 0.45 * WARRANT_MS
  await add()
  expect([device.asked, await verify()]).toEqual([2, { records: 4 }])
})

test('the database is free while a record waits for its warrant', async () => {
  const { db, device, add } = await newLog()
  const { sign } = device
  device.sign = async (digest) => {
    await db.selectFrom('audit_log').selectAll().execute()
    return sign(digest)
  }
  expect(await codeOf(add())).toBe('OK')
})

test('a key that fails stops the log when its warrant ends, and the log stays whole', async () => {
  const { db, device, clock, audit, add, verify } = await newLog()
  await add()
  const { sign } = device
  device.sign = unplugged
  clock.time += WARRANT_MS
  await add()
  clock.time += 1
  expect(await codeOf(add())).toBe('SIGNER_UNAVAILABLE')

  const gate = Promise.withResolvers()
  device.sign = (digest) => gate.promise.then(() => sign(digest))
  const withItsWork = () =>
    db.transaction().execute(async (transaction) => {
      await transaction.insertInto('network').values({ id: 1, passphrase: 'x' }).execute()
      await audit.appendIn(transaction, 'relay', {})
    })
  expect(await codeOf(withItsWork())).toBe('SIGNER_UNAVAILABLE')
  expect(await db.selectFrom('network').selectAll().execute()).toEqual([])
  expect(await verify()).toEqual({ records: 2 })

  gate.resolve()
  await expect.poll(() => codeOf(withItsWork())).toBe('OK')
  expect(await verify()).toEqual({ records: 3 })
})

test('a device that signs with another key gets no record written', async () => {
  const { device, add, verify } = await newLog()
  device.sign = testKey().sign
  expect([await codeOf(add()), await verify()]).toEqual(['SIGNER_UNAVAILABLE', { records: 0 }])
})

test('a clock that is set back, and a new signing key, each get a new warrant', async () => {
  const { db, key, clock, add, verify } = await newLog()
  await add()
  clock.time -= WARRANT_MS
  await add()
  const next = testKey()
  await auditLog(db, next, Date.now).append('summary', {})
  expect(await verify([key.publicKey, next.publicKey])).toEqual({ records: 3 })
  await expect(verify([next.publicKey])).rejects.toThrow(/Line 1 .* another key/)
})

test('a record that is planted in the database is never signed, however the log goes on', async () => {
  const { db, add, verify } = await newLog()
  await add()
  const first = JSON.parse((await Array.fromAsync(auditLines(db)))[0])
  const planted = await signRecord({ ...first, seq: 2, previous: first.hash }, testKey())
  const row = { seq: 2, hash: planted.hash, line: canonical(planted) }
  await db.insertInto('audit_log').values(row).execute()
  await add()
  await expect(verify()).rejects.toThrow(/Line 2 .* signature does not hold/)
})

test('an instance whose warrant the log has passed gets another, also inside a transaction', async () => {
  const { db, key, audit, add } = await newLog()
  await add()
  await db.updateTable('audit_log').set({ seq: WARRANT_RECORDS }).execute()
  await db.transaction().execute((transaction) => audit.appendIn(transaction, 'relay', {}))
  const last = JSON.parse((await Array.fromAsync(auditLines(db)))[1])
  expect(last).toMatchObject({ key: key.publicKey, warrant: { firstSeq: WARRANT_RECORDS + 1 } })
})

describe("a record by a warrant's key", () => {
  const [signingKey, recordKey] = [testKey(), testKey()]
  const terms = {
    key: recordKey.publicKey,
    firstSeq: 1,
    lastSeq: 2,
    from: '2030-01-31T00:00:00.000Z',
    until: '2030-01-31T01:00:00.000Z',
  }

  async function verified({ given = {}, shown = {}, time = terms.from, by = signingKey }) {
    const signature = base64.encode(await by.sign(warrantDigest({ ...terms, ...given })))
    const warrant = { ...terms, ...given, ...shown, signature }
    const lines = []
    for (let seq = 1, previous = FIRST_PREVIOUS; seq <= 2; seq++) {
      const body = { version: 2, seq, time, type: 'login', data: {}, previous, warrant }
      const record = await signRecord({ ...body, key: signingKey.publicKey }, recordKey)
      lines.push(canonical(record))
      previous = record.hash
    }
    return verifyAuditLog(lines, { keys: [signingKey.publicKey] })
  }

  test('verifies within the warrant', async () => {
    expect(await verified({})).toEqual({ records: 2 })
  })

  test.each([
    ['before its first record', { given: { firstSeq: 2 } }, /Line 1 .* other records/],
    ['after its last', { given: { lastSeq: 1 } }, /Line 2 .* other records/],
    ['before its time', { time: '2030-01-30T23:59:59.999Z' }, /another time/],
    ['after its time', { time: '2030-01-31T01:00:00.001Z' }, /another time/],
    ['with no time', { time: 'soon' }, /another time/],
    ['under a widened warrant', { shown: { lastSeq: 9 } }, /warrant does not hold/],
    ['under one that it gave itself', { by: recordKey }, /warrant does not hold/],
    ["under another key's", { given: { key: testKey().publicKey } }, /signature does not hold/],
  ])('is refused %s', async (_, changes, cause) => {
    await expect(verified(changes)).rejects.toThrow(cause)
  })
})

test('on the rough localnet, verdicts and relays go on while the signing key is away', async () => {
  const net = await closing(startLocalnet({ rough: true, seed: 5, ledgerMs: 250 }))
  const { device, key: signingKey } = inDevice(fundedKey(net))
  const [server, owner] = await Promise.all([
    serverOn(net, { signingKey }),
    fundedAccount(net, { signer: testKey() }),
  ])
  const signed = await signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n))
  await check(server, signed)
  device.sign = unplugged
  expect((await relay(server, signed)).status).toBe('SUCCESS')

  const { auditLines } = await closing(openMaintenance(server.settings))
  const lines = await Array.fromAsync(auditLines())
  expect(JSON.parse(lines.at(-1)).data.status).toBe('confirmed')
  const keys = [signingKey.publicKey]
  expect(await verifyAuditLog(lines, { keys })).toEqual({ records: lines.length })
})
