// Create, pay, grant, pay under the grant, be refused, sign in and revoke, with no pause between the
// steps, on a network that lags, throttles and surges. ROUGH_SEEDS=1,2,3 runs it on other seeds.
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { connectAgent } from '@starlatch/agent'
import {
  createAccount,
  createClient,
  getBalance,
  grantSession,
  listActivity,
  pay,
  revokeSession,
  signIn,
} from '@starlatch/client'
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import {
  BIN,
  bearer,
  cli,
  codeOf,
  http,
  mcpClient,
  tempFolder,
  testKey,
  testPasskey,
} from '#support'
import { startRoughStack } from './support/rough-stack.ts'

const seeds = (process.env.ROUGH_SEEDS ?? '1').split(',')
const timeout = process.env.ROUGH_LEDGER_TIME ? 900_000 : 240_000

/** The key's own node may not have seen the revocation yet. Then the server refuses in its place. */
const REVOKED = /^(SIGNER_NOT_IN_RULE|RULE_NOT_FOUND)$/

describe.each(seeds)(
  'on the rough localnet with seed %s, the main job passes',
  { timeout },
  (seed) => {
    let stack = null
    beforeAll(async () => {
      stack = await startRoughStack(seed)
    }, timeout)
    afterAll(() => stack?.close())
    afterEach(() => expect(stack.errors()).toEqual([]))

    const me = (token) => http(`${stack.url}/v1/me`, undefined, bearer(token))
    const terms = () => ({
      expiresIn: '7d',
      spend: [{ token: 'XLM', limit: '10', per: '1d' }],
      login: [stack.homeDomain],
    })
    /** With a `fetch` of its own, a client shares no memory with another. */
    const apart = () => ({ url: stack.url, fetch: (url, init) => fetch(url, init) })

    async function ownerWhoHasPaid(to) {
      const owner = await createAccount(await createClient(apart()), {
        signer: await testPasskey(),
      })
      await stack.fund(owner.address)
      await pay(owner, { token: 'XLM', to, amount: '1' })
      return owner
    }
    const xlmOf = async ({ client }, address) =>
      (await getBalance({ client, address }, 'XLM')).amount

    test('from the library', async () => {
      const [to, key] = [await stack.newPayee(), testKey()]
      const owner = await ownerWhoHasPaid(to)
      await grantSession(owner, { key, ...terms() })
      const agent = await connectAgent({ ...apart(), account: owner.address, signer: key })
      const payment = { token: 'XLM', to, amount: '6.5' }
      await pay(agent, payment)
      expect(await codeOf(pay(agent, payment))).toBe('LIMIT_EXCEEDED')
      const { token } = await signIn(agent, { homeDomain: stack.homeDomain })
      expect(await me(token)).toMatchObject({ sub: owner.address, role: 'session' })
      await revokeSession(owner, { key })
      expect(await codeOf(pay(agent, { ...payment, amount: '1' }))).toMatch(REVOKED)
      expect((await me(token)).code).toBe('TOKEN_REVOKED')

      expect([await xlmOf(owner, owner.address), await xlmOf(owner, to)]).toEqual([
        '9992.5',
        '10007.5',
      ])
      const made = async () =>
        (await listActivity(owner, { types: ['payment.made'] })).items.map(({ amount }) => amount)
      await expect.poll(made, { timeout: 60_000, interval: 500 }).toEqual(['6.5', '1'])
    })

    test('from the command line, where each step is a new process', async () => {
      const [to, cwd] = [await stack.newPayee(), tempFolder()]
      const env = { STARLATCH_URL: stack.url }
      const run = async (line) =>
        JSON.parse((await cli([...line.split(' '), '--json'], { cwd, env })).stdout)
      const paid = { hash: expect.any(String), ledger: expect.any(Number) }
      await run('keys new owner.key')
      const { publicKey: key } = await run('keys new agent.key')

      const { address } = await run('account create --key owner.key')
      env.STARLATCH_ACCOUNT = address
      await stack.fund(address)
      expect(await run(`pay 1 XLM ${to} --key owner.key`)).toEqual(paid)
      const grant = `--limit 10 --per 1d --expires-in 7d --login ${stack.homeDomain}`
      expect(await run(`session grant ${key} ${grant} --key owner.key`)).toMatchObject({
        ruleId: 1,
      })
      expect(await run(`pay 6.5 XLM ${to} --key agent.key`)).toEqual(paid)
      expect((await run(`pay 6.5 XLM ${to} --key agent.key`)).code).toBe('LIMIT_EXCEEDED')
      const { token } = await run('login --key agent.key')
      expect(await me(token)).toMatchObject({ sub: address, role: 'session' })
      expect(await run(`session revoke ${key} --key owner.key`)).toEqual({ hash: paid.hash })
      expect(await run('session list')).toEqual({ sessions: [] })
      expect((await run(`pay 1 XLM ${to} --key agent.key`)).code).toMatch(REVOKED)
      expect(await xlmOf({ client: await createClient(apart()) }, to)).toBe('10007.5')
    })

    test('over MCP', async () => {
      const [to, key] = [await stack.newPayee(), testKey()]
      const owner = await ownerWhoHasPaid(to)
      const env = {
        STARLATCH_URL: stack.url,
        STARLATCH_ACCOUNT: owner.address,
        STARLATCH_SESSION_SECRET: key.secret,
      }
      const use = await mcpClient(
        new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp'], env }),
      )
      const payOf = (amount) => use('pay', { token: 'XLM', to, amount })
      expect((await payOf('1')).code).toBe('SIGNER_NOT_IN_RULE')

      await grantSession(owner, { key, ...terms() })
      expect(await payOf('6.5')).toMatchObject({ ok: true, allowances: [{ left: '3.5' }] })
      expect(await payOf('6.4')).toMatchObject({
        code: 'LIMIT_EXCEEDED',
        allowances: [{ left: '3.5' }],
      })
      const { token } = await use('sign_in', { homeDomain: stack.homeDomain })
      expect(await me(token)).toMatchObject({ sub: owner.address, role: 'session' })
      await revokeSession(owner, { key })
      expect((await payOf('1')).code).toMatch(REVOKED)
      expect(await xlmOf(owner, to)).toBe('10007.5')
    })
  },
)
