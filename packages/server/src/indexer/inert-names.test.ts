// Whoever grants a session names it, and the name goes to spreadsheets, logs and terminals.
import { signIn } from '@starlatch/client'
import { Webhook } from 'standardwebhooks'
import { expect, test } from 'vitest'
import {
  bearer,
  fundedAccount,
  grantedKey,
  http,
  serverOn,
  testKey,
  useLocalnet,
  webhookReceiver,
} from '#support'

const net = await useLocalnet()
const name = '\u001b\u009b\u202e\u2028\t=2;=1+1'
const PRINTABLE = /^[ -~]+$/

test('a name is inert in a webhook, in JSON and in CSV', async () => {
  const server = await serverOn(net, { webhooks: { allowPrivate: true } })
  const receiver = await webhookReceiver()
  const owner = await fundedAccount(net, { signer: testKey() })
  const { token } = await signIn(owner, server)
  const subscription = { url: receiver.url, types: ['signer.added'] }
  const { secret } = await http(`${server.url}/v1/webhooks`, subscription, bearer(token))
  await grantedKey(net, owner, { name })

  await expect.poll(() => receiver.received, { timeout: 20_000 }).toHaveLength(1)
  const [{ body, headers }] = receiver.received
  expect(body).toMatch(PRINTABLE)
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ data: { name } })

  const newest = `${server.url}/v1/accounts/${owner.address}/activity?type=signer.added&limit=1`
  const json = await http(newest)
  expect(json.text).toMatch(PRINTABLE)
  expect(json.items).toMatchObject([{ name }])

  const [, row] = (await http(`${newest}&format=csv`)).text.split('\r\n')
  expect(row).toMatch(PRINTABLE)
  expect(row).toContain(",\\u{1b}\\u{9b}\\u{202e}\\u{2028}\\u{9}=2;'=1+1,")
})
