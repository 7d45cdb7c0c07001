// Both ways with the Python SDK. It runs when STARLATCH_TEST_PYTHON names a Python that has it.
import { fileURLToPath } from 'node:url'
import { sc } from '@starlatch/core'
import { login } from '@starlatch/webauth'
import { expect, test } from 'vitest'
import {
  bearer,
  contractWasm,
  fundedAccount,
  fundedKey,
  http,
  startProgram,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const { rpcUrl, networkPassphrase, homeDomain } = net
const key = testKey()

const peer = (role, settings) =>
  startProgram(
    process.env.STARLATCH_TEST_PYTHON,
    [fileURLToPath(new URL('peer.py', import.meta.url)), role],
    {
      input: JSON.stringify({
        rpcUrl,
        networkPassphrase,
        homeDomain,
        webAuth: net.contracts.webAuth,
        secret: key.secret,
        ...settings,
      }),
    },
  )
const subjectOf = async ({ token }) =>
  (await http(`${net.url}/v1/me`, undefined, bearer(token))).sub

test('its SEP-10 client signs in to our server', async () => {
  expect(await subjectOf(await peer('sep10-client'))).toBe(`${key.publicKey}:7`)
})

test('its SEP-45 client verifies our challenge, and signs in to our server', async () => {
  const account = net.deploy(contractWasm('plain-account'), [sc.bytes(key.keyData)])
  expect(await subjectOf(await peer('sep45-client', { account }))).toBe(account)
})

test.each([true, false])(
  'our client signs in to its server, by SEP-10 and with a passkey by SEP-45 (V2: %s)',
  async (v2) => {
    const server = { ...net, ...(await peer('server', { secret: fundedKey(net).secret, v2 })) }
    const { address, signers } = await fundedAccount(net)
    expect((await login({ ...server, account: key.publicKey, signers: [key] })).claims.sub).toBe(
      key.publicKey,
    )
    expect((await login({ ...server, account: address, signers })).claims.sub).toBe(address)
  },
)
