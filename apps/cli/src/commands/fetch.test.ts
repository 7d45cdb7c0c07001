import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { approveRequest } from '@starlatch/client'
import { describe, expect, test } from 'vitest'
import { BIN, cli, closing, mcpClient, tempFolder, useLocalnet, XLM } from '#support'
import { market, settledThen } from '../../../../tests/support/buying.ts'
import { STOCK_NETWORK, stockSeller } from '../../../../tests/support/x402.ts'
import { purchaseLogger, readPurchases } from '../buying/purchase-log.ts'

const net = await useLocalnet()

async function setUp(on = net, limit?) {
  const world = await market(on, limit)
  const cwd = tempFolder()
  const env = {
    STARLATCH_URL: on.url,
    STARLATCH_ACCOUNT: world.options.account,
    STARLATCH_SESSION_SECRET: world.options.signer,
    STARLATCH_X402_NETWORK: STOCK_NETWORK,
    STARLATCH_STATE: join(cwd, 'state'),
  }
  const run = (args, more = {}) => cli(args, { cwd, ...more, env: { ...env, ...more.env } })
  const buy = (args = [], more?) => run(['fetch', world.url, '--max-price', '1 XLM', ...args], more)
  async function buyJson(args = [], more?) {
    const { code, stdout } = await buy([...args, '--json'], more)
    return { exit: code, ...JSON.parse(stdout) }
  }
  const listed = async () => JSON.parse((await run(['purchases', '--json'])).stdout).purchases
  return { ...world, cwd, env, run, buy, buyJson, listed }
}

test('fetch sends data as curl does, pays, and is listed by purchases', async () => {
  const { run, buyJson, listed, url, cwd, front, shop, options } = await setUp(net, '2')
  const args = ['fetch', '--max-price', '1', 'xlm', url, '-X', 'put', '-H', 'X-Mine: a:b']
  const first = await run([...args, '-d', '@-'], { input: Buffer.from([0, 255]) })
  expect(first).toEqual({
    code: 0,
    stdout: '{"goods":true,"body":"00ff"}',
    stderr: expect.stringMatching(`^Paid 1 XLM to ${shop}, in transaction \\w{64}.\n$`),
  })
  expect(front.requests[1]).toMatchObject({ method: 'PUT', headers: { 'x-mine': 'a:b' } })

  writeFileSync(join(cwd, 'in.json'), '{}')
  const second = await buyJson(['-d', '@in.json', '-o', 'out.json'])
  expect(second).toMatchObject({ exit: 0, payment: 'paid', file: 'out.json' })
  expect(front.requests[3].headers['content-type']).toBe('application/json')
  expect(await buyJson(['-o', 'out.json'])).toMatchObject({ exit: 1, code: 'LIMIT_EXCEEDED' })
  expect(readFileSync(join(cwd, 'out.json'), 'utf8')).toBe('{"goods":true,"body":"7b7d"}')

  const bought = { version: 1, account: options.account, url, price: '1', payee: shop }
  expect(await listed()).toMatchObject([
    { ...bought, result: 'refused', code: 'LIMIT_EXCEEDED' },
    { ...bought, result: 'paid', hash: second.hash },
    { ...bought, result: 'paid' },
  ])
  expect((await run(['purchases', '--limit', '2'])).stdout.split('\n')[1]).toMatch(
    new RegExp(`^[\\d: -]+ UTC  paid  1 XLM to ${shop}  ${url}  ${second.hash}$`),
  )
})

test("over the cap it prints a link, and buys from our facilitator's seller once that is approved", async () => {
  const { run, owner, shop, received } = await setUp(net, '0.5')
  const offer = { asset: net.contracts.nativeToken, amount: XLM, payTo: shop }
  const seller = await closing(
    stockSeller(`${net.url}/v1/x402`, { network: 'stellar:localnet', ...offer }),
  )
  const env = { STARLATCH_X402_NETWORK: '' }
  const buy = () => run(['fetch', seller.url, '--max-price', 'XLM=1'], { env })
  const { code, stderr } = await buy()
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^LIMIT_EXCEEDED/)])
  await approveRequest(owner, /http\S+/.exec(stderr)[0])
  expect([(await buy()).code, await received()]).toEqual([0, 1n])
})

test('a lost answer names the key with which a later run pays nothing, after the chain has forgotten', async () => {
  const { buy, buyJson, front, received } = await setUp()
  front.act = settledThen((response) => response.destroy())
  const { code, stderr } = await buy()
  expect([code, stderr]).toEqual([3, expect.stringMatching(/^Paid 1 XLM/)])
  const [, key] = /--idempotency-key "(\w+)"/.exec(stderr)
  net.advance({ ledgers: 1000 })
  expect(await buyJson(['-H', `Idempotency-Key: ${key}`])).toMatchObject({
    exit: 1,
    code: 'ALREADY_PAID',
    payment: 'paid_before',
  })
  expect(await received()).toBe(1n)
})

test('a payment that the seller holds counts in the next run', async () => {
  const { buyJson, front } = await setUp(net, '1')
  front.act = ({ response }) => response.writeHead(500).end()
  expect(await buyJson()).toMatchObject({ exit: 3, payment: 'unsettled', status: 500 })
  expect((await buyJson()).error).toMatch(/sellers hold/)
})

test("a seller's answer cannot drive a terminal, and is bounded in size and time", async () => {
  const { buy, buyJson, front } = await setUp()
  const text = '\u001b]0;x\u0007a\rb\r\n\t\u202eé'
  front.before = (response) => response.end(text)
  expect((await buy()).stdout).toBe('\\u001b]0;x\\u0007a\\rb\r\n\t\\u202eé')
  expect((await buy(['-o', '-'])).stdout).toBe(text)
  expect(await buyJson(['--max-size', '4'])).toMatchObject({
    exit: 1,
    code: 'ANSWER_INCOMPLETE',
    untrustedBody: text.slice(0, 4),
  })
  front.before = (response) => response.end(new Uint8Array([27, 0]))
  const binary = await buy()
  expect(binary).toMatchObject({ code: 1, stdout: '' })
  expect([...readFileSync(/kept in "(.*)"/.exec(binary.stderr)[1])]).toEqual([27, 0])
  front.before = (response) => response.writeHead(404).end()
  expect(await buyJson()).toMatchObject({ exit: 1, code: 'SELLER_REFUSED', payment: 'none' })
  front.before = () => true
  expect(await buyJson(['--timeout', '1'])).toMatchObject({ exit: 3, code: 'SERVER_UNAVAILABLE' })
})

test('nothing is paid on a wrong command line, with an admin key, or without a state folder', async () => {
  const { run, buyJson, url, cwd, adminKey, front, received } = await setUp()
  expect(await run(['fetch', url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--max-price'),
  })
  for (const args of [[url], ['-o', 'missing/out'], ['-H', 'Host: a']])
    expect(await buyJson(args)).toMatchObject({ exit: 2, code: 'INVALID_INPUT' })
  const env = { STARLATCH_SESSION_SECRET: adminKey.secret }
  expect(await buyJson([], { env })).toMatchObject({ exit: 1, code: 'FORBIDDEN' })
  expect(front.requests).toEqual([])
  writeFileSync(join(cwd, 'file'), '')
  expect(await buyJson(['--state', 'file'])).toMatchObject({ exit: 3, code: 'STORE_UNAVAILABLE' })
  expect(await received()).toBe(0n)
})

test('the log outlasts a torn line, hides no payment, and refuses a newer format', async () => {
  const state = tempFolder()
  const log = purchaseLogger(state, { account: 'C', key: 'G' })
  const append = (text) => appendFileSync(join(state, 'purchases.jsonl'), text)
  expect(await readPurchases(state)).toEqual({ purchases: [], skipped: 0 })
  log({ id: 'a', at: '1', result: 'unsettled' })
  append('{"version":1,"id":"a","res')
  log({ id: 'a', at: '2', result: 'paid', hash: 'first' })
  log({ id: 'a', at: '3', result: 'paid', hash: 'second' })
  append('{"vers')
  expect(await readPurchases(state)).toMatchObject({
    purchases: [{ hash: 'second' }, { hash: 'first' }],
    skipped: 2,
  })
  append('\n{"version":2}\n')
  await expect(readPurchases(state)).rejects.toMatchObject({ code: 'DATA_UNREADABLE' })
})

describe('on the rough localnet', async () => {
  const rough = await useLocalnet({ rough: true, ledgerMs: 250, seed: 15 })

  test('`starlatch mcp` buys under its flags, and shares its state with fetch', async () => {
    const { env, url, buyJson, listed, received } = await setUp(rough)
    async function buyWith(...flags) {
      const args = [BIN, 'mcp', ...flags]
      const use = await mcpClient(
        new StdioClientTransport({ command: process.execPath, args, env }),
      )
      return use('buy_url', { url, maxPrice: '5 XLM', requestId: 'order-1' })
    }
    expect((await buyWith()).code).toBe('FORBIDDEN')
    expect((await buyWith('--allow-private', '--max-price', '0.5 XLM')).code).toBe('PRICE_TOO_HIGH')
    const { hash, ...result } = await buyWith('--allow-private', '--max-size', '8')
    expect(result).toMatchObject({ payment: 'paid', untrustedBody: '{"goods"' })
    expect((await listed())[0]).toMatchObject({ result: 'paid', hash })
    expect(await buyJson(['--idempotency-key', 'order-1'])).toMatchObject({ hash, exit: 1 })
    expect(await buyJson()).toMatchObject({ exit: 0, payment: 'paid' })
    expect(await received()).toBe(2n)
  })
})
