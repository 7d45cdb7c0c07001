import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createClient, grantSession, pay, revokeSession } from '@starlatch/client'
import { expect, test } from 'vitest'
import {
  balanceOf,
  cli,
  closing,
  codeOf,
  fundedAccount,
  fundedKey,
  startLocalnet,
  tempFolder,
  testKey,
  XLM,
} from '#support'
import { withoutOurCode } from '../../../../tests/support/bare-chain.ts'

/** A network that has none of the code yet. */
async function newNetwork(prices, options?) {
  const net = await closing(
    startLocalnet({ ...options, data: withoutOurCode(tempFolder(), prices) }),
  )
  const [key, out] = [fundedKey(net), join(tempFolder(), 'contracts.json')]
  const args = ['deploy', '--rpc', net.rpcUrl, '--network', 'localnet', '--out', out]
  const deploy = (...flags) => cli([...args, ...flags], { env: { STARLATCH_SECRET: key.secret } })
  return {
    ...net,
    key,
    out,
    deploy,
    json: async (...flags) => JSON.parse((await deploy('--json', ...flags)).stdout),
    file: () => JSON.parse(readFileSync(out, 'utf8')),
    spent: async () => Number(10_000n * XLM - (await balanceOf(net, key.publicKey))) / 1e7,
  }
}

test.each(['mainnet', 'testnet'])(
  "a dry run at %s's prices sends nothing, and foretells each step",
  async (prices) => {
    const net = await newNetwork(prices)
    const { costs, total } = await net.json('--dry-run')
    expect([await net.spent(), existsSync(net.out)]).toEqual([0, false])

    const { stdout, stderr } = await net.deploy()
    const taken = [...stderr.matchAll(/^(\d+)\/(\d+) (.+)… (\S+) XLM$/gm)]
    expect(taken.map(([, n, of, step]) => [Number(n), Number(of), step])).toEqual(
      costs.map(({ step }, i) => [i + 1, costs.length, step]),
    )
    const farOff = costs.filter(
      ({ fee }, i) => Math.abs(fee - taken[i][4]) > 0.25 * taken[i][4] + 0.02,
    )
    expect(farOff).toEqual([])
    const spent = await net.spent()
    expect([total >= spent, total < 1.25 * spent]).toEqual([true, true])
    expect(stdout).toContain(`Done, for ${spent} XLM.`)
    expect((await net.deploy('--dry-run')).stdout).toBe('Nothing is left to do.\n')
  },
)

test('what it says that it spent is exact, also on the rough localnet', async () => {
  const net = await newNetwork('mainnet', { rough: true, seed: 6, ledgerMs: 100 })
  const { stdout } = await net.deploy(
    '--without',
    'factory,p256Verifier,weightedThresholdPolicy,spendingLimitPolicy',
  )
  net.catchUp()
  expect(stdout).toContain(`Done, for ${await net.spent()} XLM.`)
})

test('contracts that are left out stay out, until they are asked for', async () => {
  const net = await newNetwork('mainnet')
  const without = ['p256Verifier', 'weightedThresholdPolicy', 'spendingLimitPolicy']
  const { contracts, steps } = await net.json(
    '--without',
    'P256-Verifier, spendingLimitPolicy,weighted_threshold_policy',
  )
  expect([net.file().without, without.filter((name) => name in contracts)]).toEqual([without, []])
  expect(steps.filter((step) => /p256|weighted|spending/.test(step))).toEqual([])

  const client = await createClient({ ...net, url: undefined, contracts, feePayer: fundedKey(net) })
  const [owner, key] = [await fundedAccount({ ...net, client }), testKey()]
  await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] })
  await pay({ ...owner, signers: [key] }, { token: 'XLM', to: net.key.publicKey, amount: '1' })
  expect(await codeOf(revokeSession(owner, { key }))).toBe('OK')

  expect((await net.json()).steps).toEqual([])
  expect((await net.json('--without', 'factory')).error).toContain('accounts may rest on it')
  expect((await net.json('--without', 'factroy')).error).toContain('"factroy" is none of them')
  expect((await net.json('--without', 'none')).steps).toHaveLength(6)
  expect(net.file()).toEqual({
    version: 1,
    networkPassphrase: net.networkPassphrase,
    contracts: {
      ...contracts,
      ...Object.fromEntries(without.map((name) => [name, expect.stringMatching(/^C/)])),
    },
  })
})

test.each(['permissionsPolicy', 'permissionsPolicy,batch', 'permissionsPolicyV2,batch'])(
  'without %s, a grant can still be made, used and revoked',
  async (names) => {
    const net = await newNetwork('mainnet')
    const unused =
      'p256Verifier,thresholdPolicy,weightedThresholdPolicy,spendingLimitPolicy,webAuth'
    const { contracts, generation } = await net.json('--without', `${names},${unused}`)
    expect([generation, names.split(',').filter((name) => name in contracts)]).toEqual([2, []])

    const feePayer = fundedKey(net)
    const client = await createClient({ ...net, url: undefined, contracts, feePayer })
    const [owner, key] = [await fundedAccount({ ...net, client }), testKey()]
    await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] })
    const spend = () =>
      codeOf(
        pay({ ...owner, signers: [key] }, { token: 'XLM', to: feePayer.publicKey, amount: '1' }),
      )
    expect([await spend(), await spend()]).toEqual(['OK', 'LIMIT_EXCEEDED'])
    expect(await codeOf(revokeSession(owner, { key }))).toBe('OK')
  },
)

test('if the file cannot be written, it says so with the addresses, and the next run pays nothing', async () => {
  const net = await newNetwork('mainnet')
  const without = ['--without', 'factory,permissionsPolicy,permissionsPolicyV2,webauthnVerifier']
  const { error } = await net.json(...without, '--out', join(net.out, 'no', 'such.json'))
  expect(error).toContain('cannot be written (ENOENT). The contracts are deployed')
  const { contracts, steps } = await net.json(...without)
  expect([error.includes(JSON.stringify(contracts)), steps]).toEqual([true, []])
})
