import {
  call,
  createAccount,
  createClient,
  grantSession,
  pay,
  revokeSession,
} from '@starlatch/client'
import { callToHostFunction, ruleSignerToScVal, sc } from '@starlatch/core'
import { readClassicAccount, sendOperations, toAccountId } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  closing,
  codeOf,
  contractWasm,
  fundedAccount,
  fundedKey,
  http,
  listed,
  oldAccountWasm,
  relay,
  serverOn,
  startLocalnet,
  testKey,
  transfer,
  useLocalnet,
} from '#support'
import { openDatabase } from '../store/open.ts'
import { dayOf } from './budgets.ts'

const net = await useLocalnet()
const [owner, other] = [
  await fundedAccount(net, { signer: testKey() }),
  await fundedAccount(net, { signer: testKey() }),
]
const { nativeToken, usdcToken, factory: shop } = net.contracts
const paying = ({ client }, account = owner, token = 'XLM') =>
  codeOf(pay({ ...account, client }, { token, to: shop, amount: '1' }))
const granting = ({ client }) =>
  codeOf(
    grantSession({ ...owner, client }, { key: testKey(), expiresIn: '1h', login: ['a.example'] }),
  )
const creating = ({ client }) => codeOf(createAccount(client, { signer: testKey() }))

test.each([
  ['no relayer', false],
  ['a sponsor and nothing else', { contracts: undefined }],
])('with %s it pays for nothing', async (_, relayer) => {
  const server = await serverOn(net, { relayer })
  expect([await paying(server), await granting(server), await creating(server)]).toEqual(
    Array(3).fill('NOT_SPONSORED'),
  )
})

test('it does not pay for a call that no account has signed', async () => {
  const server = await serverOn(net, { relayer: { contracts: [nativeToken] } })
  const func = callToHostFunction({ contract: nativeToken, method: 'decimals' })
  expect([(await relay(server, { func, auth: [] })).code, await paying(server)]).toEqual([
    'NOT_SPONSORED',
    'OK',
  ])
})

test('it pays only for the listed contracts, also through execute', async () => {
  const [tokenOnly, withSelf] = [
    await serverOn(net, { relayer: { contracts: [nativeToken] } }),
    await serverOn(net, { relayer: { contracts: [nativeToken, 'self'] } }),
  ]
  expect([
    await paying(tokenOnly),
    await paying(tokenOnly, owner, 'USDC'),
    await granting(tokenOnly),
    await granting(withSelf),
  ]).toEqual(['OK', 'NOT_SPONSORED', 'NOT_SPONSORED', 'OK'])
  const executing = (token) =>
    codeOf(
      call(
        { ...owner, client: withSelf.client },
        {
          contract: owner.address,
          method: 'execute',
          args: [
            sc.address(token),
            sc.symbol('transfer'),
            sc.vec(transfer(net, owner.address, shop, 1n).args),
          ],
        },
      ),
    )
  expect([await executing(nativeToken), await executing(usdcToken)]).toEqual([
    'OK',
    'NOT_SPONSORED',
  ])
  const upload = {
    func: xdr.HostFunction.hostFunctionTypeUploadContractWasm(contractWasm('splitter')),
    auth: [],
  }
  expect(await relay(withSelf, upload)).toMatchObject({ http: 403, code: 'NOT_SPONSORED' })
})

test('it pays only for accounts with the listed code', async () => {
  const signer = testKey()
  const address = net.deploy(oldAccountWasm(), [
    sc.vec([ruleSignerToScVal(listed(net, signer))]),
    sc.map([]),
  ])
  net.fund(address)
  const old = { address, signers: [signer] }
  expect(await paying(await serverOn(net), old)).toBe('NOT_SPONSORED')
  expect(
    await paying(
      await serverOn(net, {
        relayer: { accountCode: [net.upload(oldAccountWasm()).toUpperCase()] },
      }),
      old,
    ),
  ).toBe('OK')
})

describe('budgets', async () => {
  for (const account of [owner, other]) await paying(net, account)
  const untilRefused = async (server, account) => {
    for (let count = 0; count < 20; count++)
      if ((await paying(server, account)) === 'BUDGET_EXCEEDED') return count
  }

  test('hold for each account and overall, count what was really paid, and start anew each day', async () => {
    let day = 20_000
    const server = await serverOn(net, {
      now: () => day * 86_400_000 + 1000,
      relayer: { dailyBudgetPerAccount: '0.008', dailyBudget: '0.012' },
    })
    const balance = async () =>
      (await readClassicAccount(net, server.relayer.sponsorKey.publicKey)).balance
    const start = await balance()
    const first = await untilRefused(server, owner)
    expect([first > 1, start - (await balance()) <= 80_000n]).toEqual([true, true])
    const second = await untilRefused(server, other)
    expect([second > 0, second < first, start - (await balance()) <= 120_000n]).toEqual([
      true,
      true,
      true,
    ])
    day++
    expect(await paying(server)).toBe('OK')
  })

  test('keep enough from a session for its owner to revoke it', async () => {
    const [account, key] = [await fundedAccount(net, { signer: testKey() }), testKey()]
    const spend = [{ token: 'XLM', limit: '100', per: '1d' }]
    const { ruleId } = await grantSession(account, { key, expiresIn: '1d', spend })
    const agent = { ...account, signers: [key] }
    await paying(net, agent)
    const server = await serverOn(net, { relayer: { dailyBudgetPerAccount: '1' } })
    const db = await openDatabase(server.database)
    const used = { name: `fees ${account.address}`, day: dayOf(Date.now()), used: 8_950_000 }
    await db.insertInto('relay_budgets').values(used).execute()
    await db.destroy()
    expect(await untilRefused(server, agent)).toBeGreaterThan(0)
    expect(await codeOf(revokeSession({ ...account, client: server.client }, { ruleId }))).toBe(
      'OK',
    )
  })

  test('for new accounts are their own, overall and for each caller', async () => {
    const overall = await serverOn(net, { relayer: { newAccountsPerDay: 2 } })
    expect([
      await creating(overall),
      await creating(overall),
      await creating(overall),
      await paying(overall),
    ]).toEqual(['OK', 'OK', 'BUDGET_EXCEEDED', 'OK'])
    const each = await serverOn(net, {
      trustedProxies: 1,
      relayer: { newAccountsPerDay: 9, newAccountsPerCallerPerDay: 1 },
    })
    const from = async (address) =>
      creating({ client: await createClient({ ...each, headers: { 'x-forwarded-for': address } }) })
    expect([await from('192.0.2.1'), await from('192.0.2.1'), await from('192.0.2.2')]).toEqual([
      'OK',
      'BUDGET_EXCEEDED',
      'OK',
    ])
  })
})

test('it restores what is archived, if that fits under the cap', async () => {
  const old = await closing(startLocalnet())
  const account = await fundedAccount(old, { signer: testKey() })
  const to = old.contracts.factory
  old.advance({ ledgers: 600_000 })
  const through = async (maxFee) =>
    codeOf(
      pay(
        { ...account, client: (await serverOn(old, { relayer: { maxFee } })).client },
        { token: 'XLM', to, amount: '1' },
      ),
    )
  expect([await through('0.01'), await through('5')]).toEqual(['FEE_TOO_HIGH', 'OK'])
})

test('a sponsor without money makes the server say so, until it is funded', async () => {
  const sponsorKey = testKey()
  const server = await serverOn(net, { relayer: { sponsorKey } })
  expect([await paying(server), (await http(`${server.url}/v1/ready`)).code]).toEqual([
    'PAYER_UNFUNDED',
    'NOT_READY',
  ])
  net.fund(sponsorKey.publicKey)
  await expect.poll(() => paying(server), { timeout: 20_000 }).toBe('OK')
})

test('a sponsor with too little for its channels pays for no attempt to create them', async () => {
  const [sponsorKey, startingBalance, warnings] = [testKey(), 85_000_000n, []]
  const destination = toAccountId(sponsorKey.publicKey)
  const create = xdr.OperationBody.createAccount(
    new xdr.CreateAccountOp({ destination, startingBalance }),
  )
  await sendOperations(net, {
    payer: fundedKey(net),
    operations: [create],
    maxFee: startingBalance,
  })
  const logger = { info() {}, warn: (_, message) => warnings.push(message), error() {} }
  await serverOn(net, { logger, relayer: { sponsorKey, channels: 8 } })
  expect(warnings[0]).toMatch(/needs 11 XLM to create 8 channels/)
  expect((await readClassicAccount(net, sponsorKey.publicKey)).balance).toBe(startingBalance)
})

test('a token can be sponsored by its name, and a name that is none is refused at start', async () => {
  const server = await serverOn(net, { relayer: { contracts: [' usdc'] } })
  expect([await paying(server, owner, 'USDC'), await paying(server)]).toEqual([
    'OK',
    'NOT_SPONSORED',
  ])
  expect(await codeOf(serverOn(net, { relayer: { contracts: ['EURC'] } }))).toBe('INVALID_ADDRESS')
})

test("an earlier sponsor's channels do not make it ready", async () => {
  const { database, stop, url } = await serverOn(net)
  expect((await http(`${url}/v1/ready`)).status).toBe('ready')
  await stop()
  const rotated = await serverOn(net, { database, relayer: { sponsorKey: testKey() } })
  expect((await http(`${rotated.url}/v1/ready`)).code).toBe('NOT_READY')
})
