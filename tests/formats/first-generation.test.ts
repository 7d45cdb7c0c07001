// The contracts of 0.1.0 ship unchanged, and an account and a grant made with them go on beside the later ones.
import { readdirSync } from 'node:fs'
import {
  batch,
  connectAccount,
  createAccount,
  listRules,
  moveGrant,
  pay,
  signUnchecked,
} from '@starlatch/client'
import { bytesToHex, sha256 } from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import { codeOf, contractWasm, firstGeneration, transfer, verdicts, XLM } from '#support'
import { samplesOf } from './sample.ts'
import { keyOf, passkey } from './sample-keys.ts'

/** Never change these. Every address of a deployment of 0.1.0 follows from them. */
const RELEASED = {
  account: '8502d8faddda356096bb5c6eade9d5415cda0ac815ba8961e007ac52cf07cb6c',
  'ed25519-verifier': 'c1b4636fa129e9e357b250a2a94ad27975357eaa074c1ac83762960f3d5dc2d1',
  factory: '960d21dd62d3689622c520fca3c7ab69e6b003dd846601d6bc3122a79c05fcad',
  'p256-verifier': 'ca2c5ef1868e0344d87eb4c70e231347eaab4f51610e802f12cbe71ce1fc340a',
  'permissions-policy': '0054b446b41fe43f5c05f3b2d145f9205b2e498fd40a00796c4fd631afe6684a',
  'spending-limit-policy': 'ff8911d96c0005c7af71743577589c617d784f793f61d45b09f7cf511e4f8c67',
  'threshold-policy': '21a23b2b5b37f27a0798f37bbae64981fb1abf0669df2c40dc7dbe001fc7757a',
  'web-auth': 'd89ba7c4fff61209ba595858e51b2692397d19b2058c859d1e587d6195083696',
  'webauthn-verifier': '8bf8136cdaf98dfb7ecc129ada7cf9c71895face43ff9b9b9cd77a421579e4cf',
  'weighted-threshold-policy': 'c96e6b3f8a1615219d7d7a0faa4ef4fdebcc45e2416edec004fa16c3eb148b17',
}

const { facts, start } = samplesOf('0.1.0')
const shop = facts.contracts.factory
const GRANT = 3

const connect = ({ client }, signer) =>
  connectAccount(client, { address: facts.account, signers: [signer] })
const payment = (amount) => ({ token: 'XLM', to: shop, amount })
const grantOf = async (account) => (await listRules(account)).find(({ ruleId }) => ruleId === GRANT)

test('contracts/wasm/first is byte for byte what was released', () => {
  const files = readdirSync(new URL('../../contracts/wasm/first', import.meta.url))
  const names = files.map((file) => file.replace('.wasm', ''))
  const hashes = names.map((name) => [name, bytesToHex(sha256(contractWasm(`first/${name}`)))])
  expect(Object.fromEntries(hashes)).toEqual(RELEASED)
})

test('the data folder gains just two fields, and the passkey leads to the same account', async () => {
  const net = await start()
  const address = expect.stringMatching(/^C/)
  expect(net.contracts).toEqual({
    ...facts.contracts,
    permissionsPolicyV2: address,
    batch: address,
  })
  expect((await createAccount(net.client, { signer: passkey })).address).toBe(facts.account)
})

test('the judge decides for the account and its grant as the chain does, from a snapshot alone', async () => {
  const net = await start()
  async function verdictsOn(signer, ruleId, amount) {
    const call = transfer(net, facts.account, shop, amount)
    return verdicts(net, await signUnchecked(await connect(net, signer), call, [ruleId]))
  }
  const agreed = (code) => ({ judge: code, host: code })
  expect(await verdictsOn(passkey, 0, 100n * XLM)).toEqual(agreed('OK'))
  expect(await verdictsOn(keyOf('agent'), GRANT, 435_000_000n)).toEqual(agreed('OK'))
  expect(await verdictsOn(keyOf('agent'), GRANT, 435_000_001n)).toEqual(agreed('LIMIT_EXCEEDED'))
})

test('the grant moves to the second policy with its terms and its tally', async () => {
  const net = await start()
  const owner = await connect(net, passkey)
  const agent = await connect(net, keyOf('agent'))
  await pay(firstGeneration(agent), payment('3.5'))
  const { expiresAt, allowances, movable } = await grantOf(owner)
  expect([movable, allowances[0].left]).toEqual([true, '40'])
  expect(await codeOf(moveGrant(firstGeneration(owner), { ruleId: GRANT }))).toBe('INVALID_GRANT')

  await moveGrant(owner, { ruleId: GRANT })
  const { rules } = await readSnapshot(net, facts.account)
  expect(rules[GRANT].policies).toMatchObject([{ address: net.contracts.permissionsPolicyV2 }])
  expect(await grantOf(owner)).toMatchObject({ name: 'shopper', expiresAt, allowances })
  expect(await codeOf(pay(agent, payment('40.0000001')))).toBe('LIMIT_EXCEEDED')
  expect(await codeOf(batch(agent, [payment('39'), payment('1')]))).toBe('OK')
  expect(await codeOf(pay(agent, payment('0.0000001')))).toBe('LIMIT_EXCEEDED')
})
