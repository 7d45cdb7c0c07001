import { fileURLToPath } from 'node:url'
import { login } from '@starlatch/webauth'
import { expect, test } from 'vitest'
import {
  addRule,
  bearer,
  freePort,
  fundedAccount,
  fundedKey,
  http,
  startProgram,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const example = (path) => fileURLToPath(new URL(`../examples/${path}`, import.meta.url))

test('the login backend lets a session read, and only the owner close the account', async () => {
  const env = {
    PORT: await freePort(),
    SIGNING_SECRET: fundedKey(net).secret,
    STARLATCH_URL: net.url,
  }
  const { url } = await startProgram(process.execPath, [example('login-backend/server.js')], {
    env,
  })
  const [owner, agent] = [await fundedAccount(net), testKey()]
  await addRule(net, owner, { contract: net.contracts.webAuth, signers: [agent] })
  const as = async (signers) =>
    bearer(
      (await login({ ...net, homeDomain: new URL(url).host, account: owner.address, signers }))
        .token,
    )

  expect((await http(`${url}/orders`)).http).toBe(401)
  expect((await http(`${url}/orders`, undefined, await as([agent]))).customer).toBe(owner.address)
  expect((await http(`${url}/close-account`, {}, await as([agent]))).http).toBe(403)
  expect((await http(`${url}/close-account`, {}, await as(owner.signers))).closed).toBe(
    owner.address,
  )
})
