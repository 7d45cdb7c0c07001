import { grantSession } from '@starlatch/client'
import { muxedAddress } from '@starlatch/core'
import { expect, test } from 'vitest'
import {
  balanceOf,
  cli,
  closing,
  fundedAccount,
  fundedKey,
  memoRequired,
  startLocalnet,
  testKey,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet()
const shop = net.contracts.factory

async function setUp(chain = net) {
  const key = testKey()
  const owner = await fundedAccount(chain, { signer: key })
  const run = (lines, flags = [], { secret } = key) =>
    cli(['pay', '--csv', '-', ...flags], {
      input: lines.join('\n'),
      env: { STARLATCH_URL: chain.url, STARLATCH_ACCOUNT: owner.address, STARLATCH_SECRET: secret },
    })
  const spent = async () => 10_000n * XLM - (await balanceOf(chain, owner.address))
  return { owner, run, spent, to: fundedKey(chain).publicKey }
}

test('a file is estimated, and then paid in one transaction', async () => {
  const { run, spent, to } = await setUp()
  const file = ['to,amount,token,name', `${to},1.50,xlm,Al`, `${shop},20,USDC`, `${to},2,XLM`]
  const estimate = JSON.parse((await run(file, ['--dry-run', '--json'])).stdout)
  expect(estimate).toMatchObject({
    payer: { type: 'sponsor' },
    rows: [{ line: 2, to, amount: '1.5', token: 'XLM', name: 'Al' }, { line: 3 }, { line: 4 }],
    totals: [
      { token: 'XLM', amount: '3.5' },
      { token: 'USDC', tokenAddress: net.contracts.usdcToken, amount: '20' },
    ],
  })
  expect(await spent()).toBe(0n)
  expect((await run(file)).stdout.split('\n')).toEqual([
    `Line 2: 1.5 XLM to ${to} (Al)`,
    `Line 3: 20 USDC to ${shop}`,
    `Line 4: 2 XLM to ${to}`,
    'Total: 3.5 XLM and 20 USDC, in 3 payments',
    expect.stringMatching(/^Paid, in transaction [0-9a-f]{64}\.$/),
    '',
  ])
  expect(await spent()).toBe(35_000_000n)
  expect(await balanceOf(net, shop, net.contracts.usdcToken)).toBe(20n * XLM)
})

test('every wrong row is named, and the good ones are not paid', async () => {
  const { run, spent, to } = await setUp()
  const cells = ['1', '"1,000"', '$5', '0', '1,EUR', '1,USDC', '0.00000001', '1.0']
  const { code, stderr } = await run(
    cells.map((rest) => `${to},${rest}`),
    ['--token', 'XLM'],
  )
  expect(code).toBe(2)
  expect(stderr.trim().split('\n')).toEqual(
    [
      /Line 2: .*comma could mean thousands/,
      /Line 3: .*no name or sign/,
      /Line 4: .*more than 0/,
      /Line 5: No token is named "EUR"/,
      /Line 6: It pays USDC, and --token says XLM/,
      /Line 7: .*7 decimal places/,
      /Line 8: It repeats line 1.*--allow-repeats/,
      /Nothing was paid/,
    ].map((line) => expect.stringMatching(line)),
  )
  expect((await run([`${to},1`])).stderr).toMatch(/names no token/)
  expect((await run([`${to},1,XLM`], ['1', 'XLM', to])).code).toBe(2)
  expect(await spent()).toBe(0n)
})

test('a recipient that needs a memo is named by its line, and paid only with --unsafe', async () => {
  const { run, spent, to } = await setUp()
  const file = [`${to},1,XLM`, `${await memoRequired(net)},1,XLM`, `${to},1,XLM`]
  expect((await run(file, ['--allow-repeats'])).stderr).toMatch(/^MEMO_REQUIRED: Line 2.*--unsafe/)
  expect((await run(file, ['--allow-repeats', '--unsafe'])).code).toBe(0)
  expect(await spent()).toBe(3n * XLM)
})

test('a file that no transaction holds is refused with how many rows fit, and those do', async () => {
  const { run, spent, to } = await setUp()
  const file = Array.from({ length: 70 }, (_, id) => `${muxedAddress(to, BigInt(id))},1,XLM`)
  const { code, stderr } = await run(file)
  const fitting = Number(/^TOO_LARGE: .* holds the first (\d+)\./.exec(stderr)?.[1])
  expect([code, await spent()]).toEqual([2, 0n])
  expect(fitting).toBeGreaterThanOrEqual(50)
  expect((await run(file.slice(0, fitting))).code).toBe(0)
  expect(await spent()).toBe(BigInt(fitting) * XLM)
})

test('on a rough network, a session pays a file within its limit and none of one past it', async () => {
  const rough = await closing(startLocalnet({ ledgerMs: 150, rough: { lag: 2 }, seed: 3 }))
  const { owner, run, spent, to } = await setUp(rough)
  const key = testKey()
  await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '10' }] })
  const file = ['4', '5', '2', '1'].map((amount) => `${to},${amount},XLM`)
  expect((await run(file, [], key)).stderr).toMatch(/^LIMIT_EXCEEDED: Line 3: .*pays 12 XLM/)
  expect((await run(file.slice(0, 2), [], key)).code).toBe(0)
  rough.catchUp()
  expect(await spent()).toBe(9n * XLM)
})
