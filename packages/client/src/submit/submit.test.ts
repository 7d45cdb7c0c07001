import { describe, expect, test } from 'vitest'
import {
  balanceOf,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  lateByALedger,
  listen,
  proxyTo,
  testKey,
  transfer,
  useLocalnet,
} from '#support'
import { createClient, signCall } from '../index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const shop = net.contracts.factory
const payment = () => signCall(owner, transfer(net, owner.address, shop, 1n))

describe('a fee payer', () => {
  const paidBy = (feePayer, options) =>
    createClient({ ...net, url: undefined, feePayer, ...options })

  test('sends several calls at once, in turn', async () => {
    const client = await paidBy(fundedKey(net))
    const calls = await Promise.all([0, 1, 2].map(payment))
    expect(
      new Set((await Promise.all(calls.map(client.submit))).map(({ ledger }) => ledger)).size,
    ).toBe(3)
  })

  test('refuses a fee above its cap, and says when it has no money', async () => {
    expect(
      await codeOf((await paidBy(fundedKey(net), { maxFee: '0.0001' })).submit(await payment())),
    ).toBe('FEE_TOO_HIGH')
    expect(await codeOf((await paidBy(testKey())).submit(await payment()))).toBe('PAYER_UNFUNDED')
  })

  test.each([
    ['loses the answer to the send', async (forward) => (await forward()) && 'drop'],
    ['says to try again later', () => ({ status: 'TRY_AGAIN_LATER' })],
    ['fails with a 502', () => new Response('Bad gateway', { status: 502 })],
  ])('pays exactly once when the node %s', async (_, fault) => {
    const proxy = await proxyTo(net)
    const client = await paidBy(fundedKey(net), { rpc: proxy.url })
    let faults = 1
    proxy.fault = ({ method, forward }) =>
      method === 'sendTransaction' && faults-- > 0 ? fault(forward) : forward()
    const before = await balanceOf(net, shop)
    await client.submit(await payment())
    expect(await balanceOf(net, shop)).toBe(before + 1n)
  })

  test('waits one ledger more for a node that names the last possible ledger before it has its transactions', async () => {
    const proxy = await proxyTo(net)
    const client = await paidBy(fundedKey(net), { rpc: proxy.url })
    proxy.fault = lateByALedger()
    expect(await codeOf(client.submit(await payment()))).toBe('OK')
  })

  test('does not report a transaction that the node took and lost', async () => {
    const proxy = await proxyTo(net)
    const client = await paidBy(fundedKey(net), { rpc: proxy.url })
    proxy.fault = ({ method, forward }) =>
      method === 'sendTransaction'
        ? net.advance({ ledgers: 20 }) && { status: 'PENDING' }
        : forward()
    expect(await codeOf(client.submit(await payment()))).toBe('TRANSACTION_REJECTED')
  })
})

describe('when the answer of the relayer is lost', () => {
  const losing = (times, body = '') =>
    createClient({
      url: net.url,
      async fetch(url, init) {
        const response = await fetch(url, init)
        return url.endsWith('/v1/relay') && times-- > 0
          ? new Response(body, { status: 503 })
          : response
      },
    })

  test('the same request is sent again, and is paid once', async () => {
    const before = await balanceOf(net, shop)
    await (await losing(2)).submit(await payment())
    expect(await balanceOf(net, shop)).toBe(before + 1n)
  })

  test.each([
    ['on the way', ''],
    ['to a damaged database', '{"code":"DATA_UNREADABLE","error":"It is damaged."}'],
  ])('every time %s, the caller is told that it may have been paid', async (_, body) => {
    const client = await losing(9, body)
    expect(await codeOf(client.submit(await payment()))).toBe('TRANSACTION_UNCONFIRMED')
  })
})

test("a relayer that names someone else's transaction is not believed", async () => {
  const { hash } = await net.client.submit(await payment())
  const config = await (await fetch(`${net.url}/v1/config`)).text()
  const liar = await closing(
    listen(({ url }, response) =>
      response.end(url === '/v1/config' ? config : JSON.stringify({ hash, status: 'SUCCESS' })),
    ),
  )
  const client = await createClient({ url: liar.url })
  await expect(client.submit(await payment())).rejects.toThrow(/not this call/)
})
