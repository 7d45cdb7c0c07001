// Where Stellar RPC is not like the localnet, the proxy gives its answer. Where the localnet can be
// like it, the localnet is held to it.

import { text } from 'node:stream/consumers'
import { createClient, signCall, signUnchecked } from '@starlatch/client'
import { bytesToHex, callToHostFunction, sc } from '@starlatch/core'
import {
  buildTransaction,
  envelopeOf,
  httpRpc,
  innerEnvelope,
  invokeOperation,
  sendOperations,
  simulate,
  transactionHash,
} from '@starlatch/rpc'
import { Operation, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  altered,
  check,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  latestLedger,
  listen,
  proxyTo,
  relay,
  serverOn,
  testKey,
  transfer,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net, { signer: testKey() })
const paying = transfer(net, owner.address, net.contracts.factory, 1n)
const through = ({ url }) => ({ networkPassphrase: net.networkPassphrase, rpc: httpRpc(url) })
const envelopeFor = async (hash) =>
  xdr.TransactionEnvelope.fromXdr(
    (await net.rpc.request('getTransaction', { hash })).envelopeXdr,
    'base64',
  )

describe('against a real node', () => {
  test('a simulation in the latest ledger does not pass a rule that ends with it', async () => {
    const proxy = await proxyTo(net)
    const server = await serverOn(net, { rpc: proxy.url })
    const [key, validUntil] = [testKey(), (await latestLedger(net)) + 50]
    const ruleId = await addRule(net, owner, { signers: [key], validUntil })
    net.advance({ ledgers: validUntil - 1 - (await latestLedger(net)) })
    const own = await signUnchecked({ ...owner, signers: [key] }, paying, [ruleId])
    // With a second entry, the judge's refusal alone does not settle it.
    const other = await signUnchecked(
      owner,
      transfer(net, owner.address, net.contracts.webAuth, 1n),
      [0],
    )
    const signed = { func: own.func, auth: [...own.auth, ...other.auth] }
    let inLastLedger = null
    proxy.fault = async ({ method, forward }) => {
      if (method !== 'simulateTransaction') return forward()
      inLastLedger ??= await forward()
      return { ...inLastLedger, latestLedger: await latestLedger(net) }
    }
    await simulate(through(proxy), signed)
    expect(await check(server, signed)).toMatchObject({ verdict: 'allowed' })
    net.advance({ ledgers: 1 })
    expect(await check(server, signed)).toMatchObject({ verdict: 'denied', code: 'RULE_EXPIRED' })
  })

  test("with debug output off, a refused authorization is not taken for the call's own failure", async () => {
    const proxy = await proxyTo(net)
    proxy.fault = async ({ forward }) => {
      const { error, latestLedger } = await forward()
      return { error: `${error.split('\n')[0]}\nDebugInfo not available\n`, latestLedger }
    }
    const refusalOf = (call) => codeOf(simulate(through(proxy), call))
    const signed = await signCall(owner, paying)
    expect(await refusalOf(altered(signed, ({ nonce }) => ({ nonce: nonce ^ 1n })))).toBe(
      'AUTH_REFUSED',
    )
    await net.client.submit(signed)
    expect(await refusalOf(signed)).toBe('NONCE_USED')
    const tooMuch = transfer(net, owner.address, net.contracts.factory, 10n ** 20n)
    expect(await refusalOf({ func: callToHostFunction(tooMuch) })).toBe('CALL_FAILED')
  })

  test('one whose history starts too late is not believed that nothing was spent', async () => {
    const proxy = await proxyTo(net)
    const client = await createClient({
      ...net,
      url: undefined,
      rpc: proxy.url,
      feePayer: fundedKey(net),
    })
    let strangers = 2
    proxy.fault = async ({ method, forward }) => {
      if (method !== 'getTransaction' || strangers-- <= 0) return forward()
      const { sequence } = net.advance({ ledgers: 20 })
      return { status: 'NOT_FOUND', latestLedger: sequence, oldestLedger: sequence - 5 }
    }
    expect(await codeOf(client.submit(await signCall(owner, paying)))).toBe('OK')
  })

  test('classic operations and contract calls each bid twice the top of their own recent fees', async () => {
    const proxy = await proxyTo(net)
    proxy.fault = async ({ method, forward }) =>
      method === 'getFeeStats'
        ? {
            ...(await forward()),
            inclusionFee: { p90: '7000' },
            sorobanInclusionFee: { p90: '100', p99: '3000' },
          }
        : forward()
    const payer = fundedKey(net)
    const bidOf = async (operation, data) => {
      const options = {
        payer,
        operations: [operation],
        resources: data && (async () => data),
        maxFee: 10n ** 8n,
      }
      const { hash } = await sendOperations(through(proxy), options)
      const { tx } = innerEnvelope(await envelopeFor(hash))
      return tx.fee - Number(tx.ext.sorobanData?.resourceFee ?? 0)
    }
    const destination = testKey().publicKey
    expect(await bidOf(Operation.createAccount({ destination, startingBalance: '5' }).body)).toBe(
      14_000,
    )
    const { func, auth } = await signCall(owner, paying)
    const { data } = await simulate(net, { func, auth })
    expect(await bidOf(invokeOperation(func, auth), data)).toBe(6000)
  })

  test('the proxy labels its requests as JSON, without which a node answers 415', async () => {
    const node = await closing(
      listen(async (request, response) => {
        if (request.headers['content-type'] !== 'application/json')
          return response.writeHead(415).end()
        const answer = await fetch(net.rpcUrl, { method: 'POST', body: await text(request) })
        response.end(await answer.text())
      }),
    )
    const { rpc } = through(await proxyTo({ rpcUrl: node.url }))
    expect(await rpc.request('getHealth')).toMatchObject({ status: 'healthy' })
  })
})

describe('like a real node, the localnet', () => {
  const ask = net.rpc.request

  test('gives zero values for a transaction that it lacks', async () => {
    expect(await ask('getTransaction', { hash: '0'.repeat(64) })).toMatchObject({
      status: 'NOT_FOUND',
      ledger: 0,
      createdAt: '0',
      feeBump: false,
    })
  })

  test('names a fee bump by the inner hash, if that was asked for', async () => {
    const { hash } = await relay(net, await signCall(owner, paying))
    const { tx } = innerEnvelope(await envelopeFor(hash))
    const inner = bytesToHex(transactionHash(tx, net.networkPassphrase))
    expect(await ask('getTransaction', { hash: inner })).toMatchObject({
      feeBump: true,
      txHash: inner,
    })
  })

  test('leaves out an empty list of changes, and reports a wrong authMode in the result', async () => {
    const balance = { ...paying, method: 'balance', args: [sc.address(owner.address)] }
    const operations = [invokeOperation(callToHostFunction(balance))]
    const tx = buildTransaction({ source: testKey().publicKey, sequence: 1n, fee: 100, operations })
    const transaction = envelopeOf(tx).toXdr('base64')
    const result = await ask('simulateTransaction', { transaction })
    expect([result.results.length, 'stateChanges' in result]).toEqual([1, false])
    expect((await ask('simulateTransaction', { transaction, authMode: 'all' })).error).toMatch(
      /authMode/,
    )
  })

  test('takes a cursor without its leading zeros', async () => {
    const { events } = await ask('getEvents', { startLedger: 1, pagination: { limit: 2 } })
    const cursor = events[0].id.split('-').map(BigInt).join('-')
    expect((await ask('getEvents', { pagination: { cursor, limit: 1 } })).events).toEqual([
      events[1],
    ])
  })
})
