import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createAccount, createClient, getBalance, pay } from '@starlatch/client'
import { getTransaction } from '@starlatch/rpc'
import { login } from '@starlatch/webauth'
import { expect, test } from 'vitest'
import { bearer, cli, closing, http, listen, startCli, tempFolder, testKey } from '#support'

const dev = (...args) => startCli(['dev', '--json', ...args])

test('prints one line when ready, serves the wallet and its well-known files, and stops on SIGTERM', async () => {
  const running = await dev('--port', '0')
  const { url, contracts } = running
  expect(running).toMatchObject({
    rpcUrl: `${url}/rpc`,
    friendbotUrl: `${url}/friendbot`,
    homeDomain: new URL(url).host,
  })
  expect(Object.keys(contracts)).toEqual(
    expect.arrayContaining([
      'accountWasmHash',
      'webauthnVerifier',
      'ed25519Verifier',
      'spendingLimitPolicy',
      'webAuth',
      'nativeToken',
    ]),
  )
  const page = await http(url)
  expect(page.text).toContain('<title>Starlatch')
  expect(page.headers.get('content-security-policy')).toMatch(
    /default-src 'none'.*frame-ancestors 'none'/,
  )
  expect((await fetch(url.replace('localhost', '127.0.0.1'))).url).toBe(`${url}/`)
  expect((await http(`${url}/.well-known/stellar.toml`)).text).toContain(
    `WEB_AUTH_CONTRACT_ID = "${contracts.webAuth}"`,
  )
  // The rest of 127/8 is this machine too, and answers only if the server took every address.
  await expect(
    fetch(url.replace('localhost', '127.0.0.2'), { signal: AbortSignal.timeout(2000) }),
  ).rejects.toThrow()

  const { code, stdout, stderr } = await running.kill('SIGTERM')
  expect([code, stdout.trim().split('\n').length, stderr]).toEqual([0, 1, ''])
})

test('with --data, all that was confirmed survives kill -9 in the middle of a burst', async () => {
  const data = join(tempFolder(), 'new folder')
  const first = await dev('--port', '0', '--data', data, '--no-rate-limit')
  const client = await createClient({ url: first.url })
  const key = testKey()
  const account = await createAccount(client, { signer: key })
  await http(`${first.friendbotUrl}?addr=${account.address}`)
  const { token } = await login({ ...first, account: key.publicKey, signers: [key] })

  const confirmed = []
  const burst = async () => {
    while (confirmed.length < 8)
      confirmed.push(await pay(account, { token: 'XLM', to: first.contracts.factory, amount: '1' }))
  }
  const bursts = [burst(), burst(), burst()]
  await Promise.any(bursts)
  const survivors = [...confirmed]
  await first.kill()

  const second = await dev('--port', new URL(first.url).port, '--data', data)
  await Promise.allSettled(bursts)
  expect(second.contracts).toEqual(first.contracts)
  for (const { hash } of survivors)
    expect((await getTransaction(client, hash)).status).toBe('SUCCESS')
  expect(Number((await getBalance(account, 'XLM')).amount)).toBeLessThanOrEqual(
    10_000 - survivors.length,
  )
  expect((await http(`${second.url}/v1/me`, undefined, bearer(token))).sub).toBe(key.publicKey)
  expect(statSync(join(data, 'keys.json')).mode & 0o777).toBe(0o600)
})

test('a data folder that is in use is refused, and its owner lives on', async () => {
  const data = tempFolder()
  const first = await dev('--port', '0', '--data', data)
  expect(await cli(['dev', '--port', '0', '--data', data])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^DATA_IN_USE: .* in use/),
  })
  expect((await http(`${first.friendbotUrl}?addr=${testKey().publicKey}`)).http).toBe(200)
})

test('a damaged key file is refused, left as it is, and not quoted', async () => {
  const data = tempFolder()
  const text = `{"version": 1, "signingKey": ${testKey().secret}`
  writeFileSync(join(data, 'keys.json'), text)
  const { code, stderr } = await cli(['dev', '--port', '0', '--data', data])
  expect([code, readFileSync(join(data, 'keys.json'), 'utf8')]).toEqual([1, text])
  expect(stderr).toMatch(/^DATA_UNREADABLE: .*keys.json" is damaged[^\n]*\n$/)
})

test('a busy or impossible port is refused in one line', async () => {
  const { port } = new URL((await closing(listen(() => {}))).url)
  expect(await cli(['dev', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^PORT_UNAVAILABLE: Port \d+ is in use.*\n$/),
  })
  expect((await cli(['dev', '--port', '80a'])).stderr).toMatch(/whole number from 0 to 65535/)
})

test('--rough, --prices and a ledger time under a second reach the localnet', async () => {
  const flags =
    '--port 0 --rough lag,simulate-in-latest --seed 7 --ledger-time 300ms --prices mainnet'
  const data = tempFolder()
  const running = await dev(...flags.split(' '), '--data', data)
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'getHealth' })
  const { result } = await (await fetch(running.rpcUrl, { method: 'POST', body })).json()
  expect(result.localnet.ledgerMs).toBe(300)
  expect(result).not.toHaveProperty('nextLedgerCloseTime')
  await running.kill('SIGTERM')

  const { stderr } = await cli(['dev', '--port', '0', '--data', data, '--prices', 'testnet'])
  expect(stderr).toContain("made with mainnet's prices")
})

test.each([
  ['--rough lag,slow', 'lag, throttle, surge, simulate-in-latest'],
  ['--prices pubnet', 'mainnet, testnet'],
  ['--ledger-time 0ms', '"300ms"'],
  ['--seed 7', 'without --rough'],
])('%s is refused', async (flags, words) => {
  const { code, stderr } = await cli(['dev', '--port', '0', ...flags.split(' ')])
  expect(code).not.toBe(0)
  expect(stderr).toContain(words)
})
