import { grantSession, pay } from '@starlatch/client'
import { expect, test } from 'vitest'
import * as z from 'zod'
import {
  bearer,
  fundedAccount,
  http,
  OPERATOR_TOKEN,
  serverOn,
  testKey,
  useLocalnet,
  webhookReceiver,
} from '#support'

const net = await useLocalnet()
const { paths } = await http(`${net.url}/v1/openapi.json`)

test('the OpenAPI description comes from the schemas that check requests', async () => {
  expect(paths['/v1/relay'].post.requestBody.content['application/json'].schema).toMatchObject({
    required: ['func', 'auth'],
    properties: { auth: { maxItems: 16 } },
  })
  expect(paths['/auth'].get.parameters).toContainEqual(
    expect.objectContaining({ name: 'account', in: 'query', required: true }),
  )
})

test('it describes every answer, and the answers are as described', async () => {
  const operations = Object.values(paths).flatMap(Object.values)
  expect(operations.filter(({ responses }) => !Object.keys(responses[200].content)[0])).toEqual([])

  const server = await serverOn(net, {
    relayer: { newAccountsPerDay: 1 },
    webhooks: { allowPrivate: true },
  })
  const ask = (path, body?) => http(server.url + path, body, bearer(OPERATOR_TOKEN))
  const receiver = Object.assign(await webhookReceiver(), { status: 500 })
  const { id } = await ask('/v1/webhooks', { url: receiver.url })
  const [owner, key, shop] = [await fundedAccount(server), testKey(), net.contracts.factory]
  const spend = [{ token: 'XLM', limit: '5', per: '1d', maxPerCall: '5', to: [shop] }]
  const calls = [{ contract: net.contracts.webAuth, functions: ['ping'] }]
  await grantSession(owner, { key, expiresIn: '1d', spend, calls })
  await pay({ ...owner, signers: [key] }, { token: 'XLM', to: shop, amount: '4.5' })
  await expect
    .poll(async () => (await ask(`/v1/webhooks/${id}/failures`)).text)
    .toMatch('payment.made')

  const described = Object.entries(paths).flatMap(([path, { get }]) => {
    const schema = get?.responses[200].content['application/json']?.schema
    return schema && !/^\/(auth|v1\/me)/.test(path) ? [{ path, schema }] : []
  })
  expect(described.length).toBeGreaterThan(10)
  for (const { path, schema } of described) {
    const query = path === '/v1/accounts' ? `?key=${key.publicKey}` : ''
    const { text } = await ask(path.replace('{account}', owner.address).replace('{id}', id) + query)
    expect(z.fromJSONSchema(schema).safeParse(JSON.parse(text)).error, path).toBeUndefined()
  }
})
