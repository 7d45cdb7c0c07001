// Two servers on one PostgreSQL take logins and payments on the rough localnet, while things break around them.
// FAULT_OPERATIONS and FAULT_COUNT set its size.
import { join } from 'node:path'
import { grantSession, signCall } from '@starlatch/client'
import { ed25519Signer } from '@starlatch/core'
import { getTransaction, pause, readClassicAccount } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import {
  balanceOf,
  bearer,
  cli,
  freePort,
  fundedAccount,
  fundedKey,
  http,
  OPERATOR_TOKEN,
  proxyTo,
  relay,
  serveEnv,
  signedChallenge,
  startCli,
  tempFolder,
  testKey,
  transfer,
  useLocalnet,
  usePostgres,
  webhookReceiver,
} from '#support'
import { seeded } from '../differential/random.ts'

const OPERATIONS = Number(process.env.FAULT_OPERATIONS ?? 150)
const FAULTS = Number(process.env.FAULT_COUNT ?? 4)
const WORKERS = 12
/** In stroops. The first account makes seven payments in twelve, and so runs out. */
const BUDGET = OPERATIONS * 4000

const net = await useLocalnet({ rough: true, prices: 'mainnet', seed: 3, ledgerMs: 400 })
const postgres = await usePostgres()
const random = seeded('faults')

/** Drops, delays and repeats a share of the node's answers while `storm.on` is set. */
async function stormyProxy(storm) {
  const proxy = await proxyTo(net)
  const earlier = new Map()
  proxy.fault = async ({ method, params, forward }) => {
    const fate = storm.on && random.chance(0.04) ? random.int(5) : -1
    if (fate >= 0) storm.count++
    if (fate === 0) return 'drop'
    if (fate === 1) await pause(random.int(1500))
    if (fate === 2) await forward()
    const [request, answer] = [JSON.stringify([method, params]), await forward()]
    const stale = earlier.get(request) ?? answer
    if (earlier.set(request, answer).size > 500) earlier.clear()
    return fate === 3 ? 'drop' : fate === 4 ? stale : answer
  }
  return proxy
}

/** Asks again, as a client would, until the answer is a success or a refusal. */
async function definite(ask) {
  for (let tries = 0; tries < 400; tries++) {
    const reply = await ask().catch(() => undefined)
    expect(reply?.http).not.toBe(500)
    if (reply?.http < 500 && reply.code !== 'RATE_LIMITED') return reply
    await pause(300)
  }
  throw new Error('There was no definite answer.')
}

test(`${OPERATIONS} operations lose and double nothing through ${FAULTS} faults`, {
  timeout: 240_000 + OPERATIONS * 600,
}, async () => {
  const [storm, receiver, shop] = [
    { on: false, count: 0 },
    await webhookReceiver(),
    fundedKey(net).publicKey,
  ]
  const agents = await Promise.all(
    Array.from({ length: 6 }, async () => {
      const [owner, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
      await grantSession(owner, {
        key,
        expiresIn: '1d',
        spend: [{ token: 'XLM', limit: '1000', per: '1d' }],
      })
      // The first payment also pays a month's rent.
      await net.client.submit(
        await signCall({ ...owner, signers: [key] }, transfer(net, owner.address, shop, 1n)),
      )
      return { ...owner, signers: [key] }
    }),
  )
  const env = serveEnv(net, {
    STARLATCH_DATABASE: await postgres.database(),
    STARLATCH_RPC_URL: (await stormyProxy(storm)).url,
    STARLATCH_DAILY_BUDGET_PER_ACCOUNT: String(BUDGET / 1e7),
    STARLATCH_ALLOW_PRIVATE_WEBHOOKS: 'yes',
    STARLATCH_RATE_LIMIT: 'off',
    STARLATCH_INDEX_FROM_LEDGER: '1',
  })
  const ports = [await freePort(), await freePort()]
  const start = async (i) => {
    for (let tries = 0; ; tries++) {
      // It refuses to start if the node fails at that moment.
      const started = await startCli(['serve'], {
        env: { ...env, STARLATCH_PORT: ports[i] },
      }).catch((error) => (tries < 20 ? undefined : Promise.reject(error)))
      if (started) return started
    }
  }
  const instances = await Promise.all([0, 1].map(start))
  const at = (i = random.int(2)) => ({ url: `http://localhost:${ports[i]}` })
  for (const i of [0, 1]) await definite(() => http(`${at(i).url}/v1/ready`))
  await http(
    `${at().url}/v1/webhooks`,
    { url: receiver.url, types: ['payment.made'] },
    bearer(OPERATOR_TOKEN),
  )
  const sponsorBalance = async () =>
    (await readClassicAccount(net, ed25519Signer(env.STARLATCH_SPONSOR_KEY).publicKey)).balance
  net.catchUp()
  const before = { shop: await balanceOf(net, shop), sponsor: await sponsorBalance() }

  const [logins, payments] = [[], []]
  async function logIn() {
    const key = testKey()
    const { transaction } = await definite(() => http(`${at().url}/auth?account=${key.publicKey}`))
    const body = { transaction: await signedChallenge(transaction, net.networkPassphrase, [key]) }
    const replies = await Promise.all(
      [0, 1].map((first) => definite(firstAt(first, ({ url }) => http(`${url}/auth`, body)))),
    )
    logins.push(replies.map(({ code = 'token' }) => code))
  }
  async function payOnce(amount) {
    const turn = Number(amount / 2n)
    const agent = agents[turn % 2 ? 0 : (turn / 2) % agents.length]
    const signed = await signCall(agent, {
      ...transfer(net, agent.address, shop, amount),
      validForLedgers: 700,
    })
    const replies = await Promise.all(
      [0, 1].map((first) => definite(firstAt(first, (server) => relay(server, signed)))),
    )
    payments.push({
      amount,
      account: agent.address,
      replies,
      hashes: new Set(replies.flatMap(({ hash }) => hash ?? [])),
    })
  }
  /** Each request goes to both instances at once. Repeats go to either. */
  function firstAt(first, ask) {
    let tries = 0
    return () => ask(tries++ === 0 ? at(first) : at())
  }

  let [begun, faults] = [0, 0]
  async function breakSomething() {
    if (faults++ % 3 === 2) return postgres.crash().then(postgres.start)
    const i = random.int(2)
    await instances[i].kill()
    instances[i] = await start(i)
  }
  let breaking = Promise.resolve()
  async function work() {
    while (begun < OPERATIONS) {
      const number = ++begun
      if (number % Math.floor(OPERATIONS / (FAULTS + 1)) === 0 && faults < FAULTS) {
        breaking = breaking.then(() => faults < FAULTS && breakSomething())
        await breaking
      }
      await (number % 2 ? logIn() : payOnce(BigInt(number)))
    }
  }
  storm.on = true
  await Promise.all(Array.from({ length: WORKERS }, work))
  storm.on = false
  // This process has not seen what the servers sent, so a node that lags would do for it.
  net.catchUp()

  // No challenge gave two tokens.
  expect(
    logins.filter(
      (codes) =>
        codes.join() === 'token,token' ||
        codes.some((code) => !['token', 'CHALLENGE_USED'].includes(code)),
    ),
  ).toEqual([])
  // Nothing was paid twice, and the chain has exactly the payments that were confirmed.
  const confirmed = payments.filter(({ replies }) =>
    replies.some(({ status }) => status === 'SUCCESS'),
  )
  const refusals = new Set(
    payments.flatMap(({ replies }) => replies.flatMap(({ code }) => code ?? [])),
  )
  expect([...refusals, ...payments.filter(({ hashes }) => hashes.size > 1)]).toEqual([
    'BUDGET_EXCEEDED',
  ])
  expect((await balanceOf(net, shop)) - before.shop).toBe(
    confirmed.reduce((sum, { amount }) => sum + amount, 0n),
  )
  // No budget was passed, and the sponsor paid for nothing else.
  const fees = new Map()
  for (const { account, hashes } of confirmed) {
    const { resultXdr } = await getTransaction(net, [...hashes][0])
    fees.set(
      account,
      (fees.get(account) ?? 0n) + xdr.TransactionResult.fromXdr(resultXdr, 'base64').feeCharged,
    )
  }
  expect([...fees.values()].filter((fee) => fee > BUDGET)).toEqual([])
  expect(before.sponsor - (await sponsorBalance())).toBe(
    [...fees.values()].reduce((sum, fee) => sum + fee),
  )
  // No webhook was lost.
  // This process is also the node and the receiver, so the polling must leave it time for that.
  function undelivered() {
    const delivered = new Set(receiver.received.map(({ data }) => data.hash))
    return confirmed.filter(({ hashes }) => !delivered.has([...hashes][0]))
  }
  await expect.poll(undelivered, { interval: 500, timeout: 90_000 }).toEqual([])
  // The index and the audit log are whole.
  expect(await cli(['verify', '--json'], { env })).toMatchObject({
    code: 0,
    stdout: '{"differences":[],"repaired":false}\n',
  })
  const log = join(tempFolder(), 'audit.jsonl')
  await cli(['audit-log', 'export', log], { env })
  expect(
    (
      await cli([
        'audit-log',
        'verify',
        log,
        '--public-key',
        ed25519Signer(env.STARLATCH_SIGNING_KEY).publicKey,
      ])
    ).code,
  ).toBe(0)

  const tokens = logins.filter((codes) => codes.includes('token')).length
  expect([faults, storm.count > 0, tokens > logins.length * 0.8]).toEqual([FAULTS, true, true])
  if (process.env.FAULT_OPERATIONS) {
    console.log({
      logins: logins.length,
      tokens,
      payments: payments.length,
      confirmed: confirmed.length,
      faults,
      nodeFaults: storm.count,
      webhooks: receiver.received.length,
    })
  }
})
