import { encodeSignedCall, signCall } from '@starlatch/client'
import { xdr } from '@stellar/stellar-sdk'
import { expect, onTestFinished, test } from 'vitest'
import {
  codeOf,
  fundedAccount,
  http,
  keptLog,
  relay,
  serverOn,
  transfer,
  useLocalnet,
} from '#support'
import { auditLines } from '../audit/log.ts'
import { verifyAuditLog } from '../audit/verify.ts'
import { openDatabase } from '../store/open.ts'
import { DROPS_PER_HOUR, unpaidRecords } from './unpaid-records.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const payment = () => signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n))
const good = encodeSignedCall(await payment())
const unsigned = { ...good, auth: [] }

async function recording(auditedChecksPerHour) {
  const clock = { ms: Date.now() }
  const server = await serverOn(net, {
    auditedChecksPerHour,
    trustedProxies: 1,
    now: () => clock.ms,
  })
  async function send(count, caller, path = 'check', body = good) {
    const headers = { 'x-forwarded-for': `192.0.2.${caller}` }
    for (let i = 0; i < count; i++) await http(`${server.url}/v1/${path}`, body, headers)
  }
  /** Stops the server, and returns its log. */
  async function log() {
    await server.stop()
    const db = await openDatabase(server.database)
    const lines = await Array.fromAsync(auditLines(db))
    await db.destroy()
    await verifyAuditLog(lines, { keys: [server.signingKey.publicKey] })
    return lines.map((line) => JSON.parse(line))
  }
  return { ...server, clock, send, log }
}

function withoutSignatures(text) {
  const { tx } = xdr.TransactionEnvelope.fromXdr(text, 'base64').feeBump
  const unsigned = new xdr.FeeBumpTransactionEnvelope({ tx, signatures: [] })
  return xdr.TransactionEnvelope.envelopeTypeTxFeeBump(unsigned).toXdr('base64')
}

const typesOf = (records) => records.map(({ type }) => type).join(' ')

test("a caller's checks past its share are counted, and others' are still recorded", async () => {
  const { send, clock, log } = await recording(10)
  await send(20, 1)
  await send(3, 1, 'relay', unsigned)
  await send(1, 2)
  clock.ms += 1_800_000
  await send(2, 1)
  const records = await log()
  expect(typesOf(records)).toBe('verdict verdict verdict verdict summary')
  expect(records.at(-1).data.counts).toEqual({
    'verdict OK': 19,
    'verdict AUTH_MISSING': 3,
    'relay AUTH_MISSING': 3,
  })
})

test('many callers together get no more than the whole, and what is paid for is always recorded', async () => {
  const server = await recording(5)
  for (let caller = 0; caller < 9; caller++) await server.send(1, caller)
  const { hash } = await relay(server, await payment())
  const records = await server.log()
  expect(typesOf(records)).toBe(`${'verdict '.repeat(6)}relay summary`)
  expect([records[6].data.hash, records[7].data.counts]).toEqual([hash, { 'verdict OK': 4 }])
})

test.each([
  [undefined, 120],
  [false, 130],
  [0, 0],
])('with `auditedChecksPerHour` at %s, %i of 130 checks have records', async (option, count) => {
  const { send, log } = await recording(option)
  await send(130, 1)
  expect((await log()).filter(({ type }) => type === 'verdict')).toHaveLength(count)
})

test('a caller whose jobs keep being dropped is refused for a while, and others are not', async () => {
  const clock = { ms: 0 }
  const unpaid = unpaidRecords({ logger: keptLog().logger, now: () => clock.ms }, {})
  onTestFinished(unpaid.stop)
  const codes = () =>
    Promise.all(['a', 'b'].map((caller) => codeOf(() => unpaid.assertFewDrops(caller))))
  for (let i = 0; i < DROPS_PER_HOUR; i++) unpaid.countDrop('a')
  expect(await codes()).toEqual(['OK', 'OK'])
  for (let i = 0; i < DROPS_PER_HOUR / 2; i++) unpaid.countDrop('a')
  clock.ms += 1_790_000
  expect(await codes()).toEqual(['RATE_LIMITED', 'OK'])
  clock.ms += 20_000
  expect(await codes()).toEqual(['OK', 'OK'])
})

test('the relayer counts the jobs that it drops against their caller', async () => {
  const clock = { ms: Date.now() }
  let isRefusing = false
  async function request(method, params) {
    if (method !== 'sendTransaction' || !isRefusing) return net.rpc.request(method, params)
    return net.rpc.request(method, { transaction: withoutSignatures(params.transaction) })
  }
  const server = await serverOn(net, { rpc: { request }, now: () => clock.ms })
  const signed = await payment()
  isRefusing = true
  expect((await relay(server, signed)).code).toBe('TRANSACTION_REJECTED')
  // To the count, a clock that is set back by an hour is an hour's worth of drops.
  clock.ms -= 3_600_000
  isRefusing = false
  expect((await relay(server, signed)).code).toBe('RATE_LIMITED')
  clock.ms += 3_600_000
  expect((await relay(server, signed)).status).toBe('SUCCESS')
})

test('a limit that is no whole number is refused at start', async () => {
  expect(await codeOf(recording(-1))).toBe('INVALID_CONFIG')
})
