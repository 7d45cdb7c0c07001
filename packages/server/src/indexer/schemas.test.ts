// The API's description of these routes takes what they take, and refuses what they refuse.
import { formatKey } from '@starlatch/core'
import { expect, test } from 'vitest'
import * as z from 'zod'
import {
  bearer,
  http,
  OPERATOR_TOKEN,
  testKey,
  testPasskey,
  useLocalnet,
  webhookReceiver,
} from '#support'

const net = await useLocalnet({
  server: { operatorToken: OPERATOR_TOKEN, webhooks: { allowPrivate: true } },
})
const { paths } = await http(`${net.url}/v1/openapi.json`)
const contract = net.contracts.factory
const { publicKey } = testKey()
const passkey = formatKey(await testPasskey())
const fits = (schema, value) => z.fromJSONSchema(schema).safeParse(value).success

test.each([
  ['limit', [1, 200], [0, 201, 1.5, 'ten']],
  ['ruleId', [0, 2 ** 32], [-1, 2 ** 32 + 1]],
  ['type', ['grant.made', 'payment.made, grant.made'], ['payment', 'grant-made', 'grant.made,']],
  ['token', [contract, contract.toLowerCase()], ['XLM', publicKey]],
  ['key', [publicKey, passkey, `account:${contract}`], ['junk', passkey.slice(0, 40)]],
  ['since', ['2030-01-31T00:00:00+01:00'], ['2030-01-31']],
  ['order', ['asc'], ['up']],
])("the activity's `%s`", async (name, good, bad) => {
  const { parameters } = paths['/v1/accounts/{account}/activity'].get
  const { schema } = parameters.find((parameter) => parameter.name === name)
  for (const value of [...good, ...bad]) {
    const query = new URLSearchParams({ [name]: value })
    const reply = await http(`${net.url}/v1/accounts/${contract}/activity?${query}`)
    const isGood = good.includes(value)
    expect([value, fits(schema, value), reply.http]).toEqual([value, isGood, isGood ? 200 : 400])
  }
})

test.each([
  [{ account: contract, types: ['grant.made'] }, true],
  [{ account: publicKey }, false],
  [{ url: 'ftp://localhost/' }, false],
  [{ types: [] }, false],
  [{ secret: 'mine' }, false],
])('a new webhook with %j', async (fields, isGood) => {
  const { schema } = paths['/v1/webhooks'].post.requestBody.content['application/json']
  const body = { url: (await webhookReceiver()).url, account: contract, ...fields }
  const reply = await http(`${net.url}/v1/webhooks`, body, bearer(OPERATOR_TOKEN))
  expect([fits(schema, body), reply.http]).toEqual([isGood, isGood ? 200 : 400])
})
