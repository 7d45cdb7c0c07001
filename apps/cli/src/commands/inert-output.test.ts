import { expect, test } from 'vitest'
import { cli, fundedAccount, grantedKey, useLocalnet } from '#support'

const name = '\u001b\u009b\u202e\u2028a;=1+1'

const net = await useLocalnet()
const owner = await fundedAccount(net)
await grantedKey(net, owner, { name })

const run = async (...args) =>
  (await cli([...args, '--account', owner.address, '--url', net.url])).stdout

test("a session's name is inert in --json, which parses to the true name", async () => {
  const stdout = await run('session', 'list', '--json')
  expect(stdout).toMatch(/^[ -~]+\n$/)
  expect(JSON.parse(stdout).sessions).toMatchObject([{ name }])
})

test("a session's name is inert in plain output", async () => {
  const stdout = await run('account', 'show')
  expect(stdout).toMatch(/^[ -~\n]+$/)
  expect(stdout).toContain('"\\u{1b}\\u{9b}\\u{202e}\\u{2028}a;=1+1"')
})
