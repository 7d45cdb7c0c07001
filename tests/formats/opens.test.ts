// This release opens what each release has stored.
import { createHmac } from 'node:crypto'
import { join } from 'node:path'
import {
  connectAccount,
  findAccounts,
  getBalance,
  grantSession,
  listActivity,
  listRules,
  pay,
  readPairingLink,
  signRequest,
  submitRequest,
} from '@starlatch/client'
import { formatKey } from '@starlatch/core'
import { identifyPasskey } from '@starlatch/passkey'
import { getTransaction } from '@starlatch/rpc'
import { openMaintenance, verifyAuditLog } from '@starlatch/server'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { balanceOf, cli, closing, codeOf, http, XLM } from '#support'
import { loadServerConfig } from '../../apps/cli/src/server/config.ts'
import { recall } from '../../packages/react/src/remembered.ts'
import { rowCounts } from './databases.ts'
import { releases, samplesOf } from './sample.ts'
import { authenticatorWith, keyOf, passkey, secretOf } from './sample-keys.ts'

describe.each(releases)('from release %s', (release) => {
  const { facts, text, file, configFile, dataFolder, start } = samplesOf(release)
  const { account: address, payment } = facts
  const shop = facts.contracts.factory
  const connect = ({ client }, signer) => connectAccount(client, { address, signers: [signer] })
  const auditLines = text('audit.jsonl').trim().split('\n')

  test("the localnet's data keeps its contracts, balances, transactions, events and server keys", async () => {
    const net = await start()
    expect(net.contracts).toMatchObject(facts.contracts)
    expect((await getBalance(await connect(net, passkey), 'XLM')).amount).toBe('9993.5')
    const { status, ledger } = await getTransaction(net, payment.hash)
    const { events } = await net.rpc.request('getEvents', { startLedger: ledger })
    expect([status, events[0].txHash]).toEqual(['SUCCESS', payment.hash])
    expect((await http(`${net.url}/.well-known/stellar.toml`)).text).toContain(
      keyOf('signing').publicKey,
    )
  })

  test("contract storage keeps the account's passkey, its rules and the grant's tally", async () => {
    const net = await start()
    const [owner, agent] = [await connect(net, passkey), await connect(net, keyOf('agent'))]
    expect(await listRules(owner)).toMatchObject([
      { role: 'admin', keys: [formatKey(passkey)] },
      { role: 'admin', keys: [keyOf('owner').publicKey] },
      { role: 'admin', name: 'board', threshold: 2 },
      { role: 'session', name: 'shopper', allowances: [{ limit: '50', per: '1d', left: '43.5' }] },
    ])
    const spend = (account, amount) => codeOf(pay(account, { token: 'XLM', to: shop, amount }))
    expect(await spend(agent, '43.5000001')).toBe('LIMIT_EXCEEDED')
    expect([await spend(agent, '43.5'), await spend(owner, '1')]).toEqual(['OK', 'OK'])
    expect(await balanceOf(net, shop)).toBe(51n * XLM)
  })

  test("the server's database migrates with every row, and exports the same audit log", async () => {
    const database = join((await dataFolder()).data, 'server.sqlite')
    const { starlatch_migrations: _, ...before } = rowCounts(database)
    const maintenance = await closing(openMaintenance({ database }))
    expect(await Array.fromAsync(maintenance.auditLines())).toEqual(auditLines)
    expect(rowCounts(database)).toMatchObject(before)
  })

  test('the server goes on with its index, its relayed calls and its undelivered webhook', async () => {
    const net = await start()
    const { client, receiver } = net
    expect(await findAccounts(client, passkey)).toEqual([address])
    const { items } = await listActivity({ client, address }, { types: ['payment.made'] })
    expect(items).toMatchObject([{ amount: '6.5', keys: [keyOf('agent').publicKey] }])
    expect(await http(`${net.url}/v1/relay`, payment.call)).toMatchObject({ hash: payment.hash })

    await expect.poll(() => receiver.received.length, { timeout: 20_000 }).toBe(1)
    const [{ headers, body }] = receiver.received
    const signature = createHmac('sha256', Buffer.from(secretOf('webhook').slice(6), 'base64'))
      .update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`)
      .digest('base64')
    expect(headers['webhook-signature']).toBe(`v1,${signature}`)
    expect(body).toContain(payment.hash)
  })

  test('the audit log export verifies, with records of every type', async () => {
    const options = { keys: [keyOf('signing').publicKey], checkpoint: auditLines.at(-1) }
    expect(await verifyAuditLog(auditLines, options)).toEqual({ records: auditLines.length })
    expect(new Set(auditLines.map((line) => JSON.parse(line).type))).toEqual(
      new Set(['login', 'verdict', 'relay']),
    )
  })

  test.each(['grant.toml', 'grant.json'])('the key file grants what %s says', async (name) => {
    const net = await start()
    const { stdout, stderr } = await cli([
      ...['session', 'grant', '--json', '--url', net.url, '--account', address],
      ...['--key', file('owner.key'), '--file', file(name)],
    ])
    expect(stderr).toBe('')
    expect(JSON.parse(stdout).rule).toMatchObject({
      name: 'helper',
      keys: [keyOf('helper').publicKey],
      secondsLeft: expect.closeTo(86_400, -3),
      allowances: [
        { token: { symbol: 'USDC' }, limit: '12.5', per: '1d', maxPerCall: '5', to: [shop] },
      ],
      calls: [{ contract: facts.contracts.webAuth, functions: ['ping'] }],
      login: ['shop.example'],
    })
  })

  test('the co-signing request takes its second signature, and is paid', async () => {
    const net = await start()
    const request = text('signing-request.json')
    expect(await codeOf(submitRequest(net.client, request))).toBe('SIGNERS_MISSING')
    await submitRequest(net.client, await signRequest(await connect(net, keyOf('ben')), request))
    expect(await balanceOf(net, shop)).toBe(85_000_000n)
  })

  test('the pairing link asks for its grant', async () => {
    const grant = readPairingLink(text('pairing-link.txt'))
    expect(grant).toEqual({
      name: 'scout',
      key: keyOf('scout').publicKey,
      expiresIn: '30d',
      spend: [{ token: 'XLM', limit: '50', per: '1d' }],
    })
    expect((await grantSession(await connect(await start(), passkey), grant)).ruleId).toBe(4)
  })

  test('the configuration file and the contracts file give the server its options', async () => {
    vi.stubEnv('STARLATCH_SPONSOR_KEY', secretOf('sponsor'))
    onTestFinished(() => void vi.unstubAllEnvs())
    const { options } = await loadServerConfig(configFile())
    expect(options.contracts).toEqual(JSON.parse(text('starlatch.contracts.json')).contracts)
    expect(options).toMatchObject({
      url: 'https://auth.example/',
      signingKey: { publicKey: keyOf('owner').publicKey },
      homeDomains: ['shop.example'],
      tokens: { USDC: { address: facts.contracts.usdcToken, decimals: 7 } },
      relayer: {
        contracts: ['self', facts.contracts.usdcToken],
        ...{ maxFee: '0.5', dailyBudget: '25', newAccountsPerDay: 100 },
      },
    })
  })

  test("a backup passkey's user handle leads to its account", async () => {
    const { account } = await identifyPasskey({
      authenticator: authenticatorWith(text('user-handle.txt').trim()),
    })
    expect(account).toBe(address)
  })

  test("the React provider's record names the account and its passkey", () => {
    const stored = JSON.parse(text('local-storage.json'))
    vi.stubGlobal('localStorage', { getItem: (name) => stored[name] ?? null })
    onTestFinished(() => void vi.unstubAllGlobals())
    expect(recall(JSON.parse(text('signing-request.json')))).toEqual({
      address,
      keyData: passkey.keyData,
    })
  })
})
