// Every payer, on a network whose fees surge, whose rent falls due and whose protocol moves on.
import { join } from 'node:path'
import {
  createAccount,
  createClient,
  grantSession,
  listRules,
  pay,
  signCall,
} from '@starlatch/client'
import { sc } from '@starlatch/core'
import {
  dataKey,
  getTransaction,
  httpRpc,
  readClassicAccount,
  readEntries,
  resultName,
  sendOperations,
  spendableOf,
  toAccountId,
} from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  balanceOf,
  cli,
  closing,
  codeOf,
  firstGeneration,
  fundedAccount,
  fundedKey,
  latestLedger,
  proxyTo,
  serverOn,
  startLocalnet,
  tempFolder,
  testKey,
  testPasskey,
  transfer,
  XLM,
} from '#support'
import { withFirstCode } from './support/first-chain.ts'

const DAY = 17_280
const payers = {
  async 'a fee payer'(net, rpc, maxFee) {
    const feePayer = fundedKey(net)
    return { key: feePayer, client: await createClient({ url: net.url, rpc, feePayer, maxFee }) }
  },
  async 'the relayer'(net, rpc, maxFee) {
    const relayer = {
      maxFee,
      dailyBudget: false,
      dailyBudgetPerAccount: false,
      newAccountsPerDay: 1,
    }
    const server = await serverOn(net, { rpc, relayer, index: false })
    return { key: server.relayer.sponsorKey, client: await createClient({ url: server.url, rpc }) }
  },
}

const feeOf = async (net, hash) =>
  xdr.TransactionResult.fromXdr((await getTransaction(net, hash)).resultXdr, 'base64').feeCharged

describe.each(Object.keys(payers))('%s', (name) => {
  async function stage(options, maxFee = '2') {
    const net = await closing(startLocalnet(options))
    const [proxy, owner] = [await proxyTo(net), await fundedAccount(net, { signer: testKey() })]
    const { key, client } = await payers[name](net, httpRpc(proxy.url), maxFee)
    const to = fundedKey(net).publicKey
    const before = await balanceOf(net, key.publicKey)
    return {
      net,
      proxy,
      key,
      client,
      owner: { ...owner, client },
      to,
      pay: () => pay({ ...owner, client }, { token: 'XLM', to, amount: 1n }),
      paid: async () => (await balanceOf(net, to)) - 10_000n * XLM,
      fees: async () => before - (await balanceOf(net, key.publicKey)),
      sends: () => proxy.calls.filter((method) => method === 'sendTransaction').length,
    }
  }

  test('gets through a surge of five times the base fee with its first bid, and pays only the price', async () => {
    const { net, pay, sends } = await stage()
    await pay()
    const calm = await feeOf(net, (await pay()).hash)
    net.surge({ fee: 500 })
    const before = sends()
    const surged = await feeOf(net, (await pay()).hash)
    expect([sends() - before, surged - calm > 0n && surged - calm <= 800n]).toEqual([1, true])
  })

  test.each(['refused', 'held'])(
    'raises a bid that is %s in a surge, and pays once',
    async (lowBids) => {
      const { net, pay, paid, fees } = await stage({ ledgerMs: 150 })
      net.surge({ fee: 60_000, lowBids })
      const { hash } = await pay()
      expect([await paid(), await fees()]).toEqual([1n, await feeOf(net, hash)])
    },
  )

  test('bids up to its cap and no further, and then says that nothing was spent', async () => {
    const { net, pay, paid, fees } = await stage({ prices: 'mainnet' }, '0.5')
    net.surge({ fee: 6_000_000 })
    expect([await codeOf(pay()), await paid(), await fees()]).toEqual(['FEE_TOO_HIGH', 0n, 0n])
    // Ten times the bid before would pass the cap.
    net.surge({ fee: 2_000_000 })
    expect([await codeOf(pay()), await paid()]).toEqual(['OK', 1n])
  })

  /** Takes the chain to the last ledger before the account's first rule is due for its next day of rent. */
  async function toEveOfRent({ net, owner, pay }) {
    await pay()
    const key = dataKey(owner.address, sc.variant('ContextRuleData', sc.u32(0)))
    const { liveUntil } = await readEntries(net, [key])
    net.advance({ ledgers: liveUntil - 29 * DAY - 1 - (await latestLedger(net)) })
  }

  test.each(['testnet', 'mainnet'])(
    "allows for rent that falls due after the simulation, at %s's prices",
    async (prices) => {
      const set = await stage({ prices, rough: { simulateInLatest: true }, ledgerMs: 0 })
      await toEveOfRent(set)
      const [before, sends] = [await set.fees(), set.sends()]
      const { hash } = await set.pay()
      const fee = await feeOf(set.net, hash)
      const usual = await feeOf(set.net, (await set.pay()).hash)
      expect([fee > usual, set.sends() - sends, (await set.fees()) - before]).toEqual([
        true,
        2,
        fee + usual,
      ])
    },
  )

  test('simulates and sends anew when a transaction needed more than its simulation said', async () => {
    const set = await stage()
    const results = []
    let isFirst = true
    set.proxy.fault = async (call) => {
      const reply = await call.forward()
      if (reply.resultXdr) results.push(resultName(reply.resultXdr))
      if (call.params?.authMode !== 'enforce' || !isFirst) return reply
      isFirst = false
      const data = xdr.SorobanTransactionData.fromXdr(reply.transactionData, 'base64')
      const resources = new xdr.SorobanResources({ ...data.resources, writeBytes: 1 })
      const transactionData = new xdr.SorobanTransactionData({ ...data, resources }).toXdr('base64')
      return { ...reply, transactionData }
    }
    await set.pay()
    expect([results[0], await set.paid()]).toEqual(['invokeHostFunctionResourceLimitExceeded', 1n])
  })

  /** Only the first generation's code is large enough for the next two. */
  const stageFirst = () => stage({ data: withFirstCode(tempFolder(), 'mainnet') }, '200')

  test('reports a payment as made that restored the code of its contracts', async () => {
    const { net, owner, to, paid } = await stageFirst()
    const key = testKey()
    await grantSession(firstGeneration(owner), {
      key,
      expiresIn: '300d',
      spend: [{ token: 'XLM', limit: '1' }],
    })
    net.advance({ ledgers: 200 * DAY })
    const { hash, value } = await pay(
      { ...owner, signers: [key] },
      { token: 'XLM', to, amount: 1n },
    )
    // In base64, which is more than the 200,000 bytes that bound any other XDR.
    expect((await getTransaction(net, hash)).resultMetaXdr.length).toBeGreaterThan(270_000)
    expect([value.type, await paid()]).toEqual(['scvVoid', 1n])
  })

  test('names deploy when there is more archived code than one transaction can restore', async () => {
    const { net, owner, to, paid } = await stageFirst()
    const key = await testPasskey()
    await grantSession(firstGeneration(owner), {
      key,
      expiresIn: '300d',
      spend: [{ token: 'XLM', limit: '1' }],
    })
    net.advance({ ledgers: 200 * DAY })
    const paying = pay({ ...owner, signers: [key] }, { token: 'XLM', to, amount: 1n })
    await expect(paying).rejects.toThrow(/"starlatch deploy" restores/)
    expect(await paid()).toBe(0n)
  })

  test('can offer more than 429 XLM', async () => {
    const { net, proxy, pay, paid } = await stage({}, '600')
    proxy.fault = async ({ method, forward }) => {
      const reply = await forward()
      if (method !== 'simulateTransaction') return reply
      const data = xdr.SorobanTransactionData.fromXdr(reply.transactionData, 'base64')
      const dear = new xdr.SorobanTransactionData({ ...data, resourceFee: 500n * XLM })
      return { ...reply, transactionData: dear.toXdr('base64') }
    }
    const { envelopeXdr } = await getTransaction(net, (await pay()).hash)
    const { fee } = xdr.TransactionEnvelope.fromXdr(envelopeXdr, 'base64').feeBump.tx
    expect([fee > 500n * XLM, await paid()]).toEqual([true, 1n])
  })

  test("reports a success whose record is of a protocol that it cannot read, with a new rule's id", async () => {
    const { proxy, owner, pay, paid } = await stage()
    const newer = (text) =>
      Buffer.from(text, 'base64').fill(99, 8, 12).fill(99, 3, 4).toString('base64')
    proxy.fault = async ({ method, forward }) => {
      const reply = await forward()
      if (method === 'getLedgerEntries' || !reply.resultMetaXdr) return { ...reply, novel: [1] }
      const { resultXdr, resultMetaXdr } = reply
      return {
        ...reply,
        resultXdr: newer(resultXdr),
        resultMetaXdr: newer(resultMetaXdr),
        diagnosticEventsXdr: [{}],
      }
    }
    expect([(await pay()).value, await paid()]).toEqual([undefined, 1n])
    const grant = { key: testKey(), expiresIn: '1d', spend: [{ token: 'XLM', limit: '1' }] }
    expect((await grantSession(owner, grant)).ruleId).toBe(1)
  })

  test('does not call a payment failed that someone else sent while its own was refused', async () => {
    const { net, proxy, client, owner, to, paid } = await stage()
    const signed = await signCall(owner, transfer(net, owner.address, to, 1n))
    let elsewhere = null
    proxy.fault = async ({ method, forward }) => {
      if (method === 'sendTransaction') elsewhere ??= net.client.submit(signed)
      await elsewhere
      return forward()
    }
    expect([await codeOf(client.submit(signed)), await paid()]).toEqual([
      'TRANSACTION_UNCONFIRMED',
      1n,
    ])
  })

  test('pays once when something on the way repeats each send', async () => {
    const { proxy, pay, paid } = await stage()
    proxy.fault = async ({ method, forward }) => {
      if (method === 'sendTransaction') await forward()
      return forward()
    }
    expect([await codeOf(pay()), await paid()]).toEqual(['OK', 1n])
  })

  test('does not blame a limit that the same signed call has used up', async () => {
    const { net, client, owner, to, paid } = await stage()
    const key = testKey()
    await grantSession(owner, { key, expiresIn: '1d', spend: [{ token: 'XLM', limit: '10' }] })
    const call = transfer(net, owner.address, to, 6n * XLM)
    const signed = await signCall({ ...owner, signers: [key] }, call)
    await client.submit(signed)
    const again = name === 'the relayer' ? 'OK' : 'NONCE_USED'
    expect([await codeOf(client.submit(signed)), await paid()]).toEqual([again, 6n * XLM])
  })

  test('goes without headroom that its balance does not cover', async () => {
    const { net, proxy, key, pay, paid } = await stage()
    await pay()
    const spare = spendableOf(await readClassicAccount(net, key.publicKey)) - XLM / 2n
    const destination = toAccountId(testKey().publicKey)
    const draining = new xdr.CreateAccountOp({ destination, startingBalance: spare })
    const operations = [xdr.OperationBody.createAccount(draining)]
    await sendOperations(net, { payer: key, maxFee: XLM, operations })
    await pay()
    proxy.fault = async ({ method, forward }) => {
      const reply = await forward()
      if (method !== 'getFeeStats') return reply
      return { ...reply, sorobanInclusionFee: { ...reply.sorobanInclusionFee, max: '2000000' } }
    }
    expect([await codeOf(pay()), await paid()]).toEqual(['OK', 3n])
  })

  test('learns the outcome from a spare node when the first has stopped', async () => {
    const net = await closing(startLocalnet({ ledgerMs: 150 }))
    const [first, owner] = [await proxyTo(net), await fundedAccount(net, { signer: testKey() })]
    const { client } = await payers[name](net, [httpRpc(first.url), httpRpc(net.rpcUrl)], '2')
    const payment = { token: 'XLM', to: fundedKey(net).publicKey, amount: 1n }
    await pay({ ...owner, client }, payment)
    let stoppedAt = 0
    first.fault = async ({ method, forward }) => {
      if (method === 'sendTransaction') stoppedAt ||= await latestLedger(net)
      if (!stoppedAt) return forward()
      if (method === 'getHealth') return new Response('', { status: 500 })
      if (method === 'getTransaction') return { status: 'NOT_FOUND', latestLedger: stoppedAt }
      if (method === 'sendTransaction') return { status: 'PENDING', latestLedger: stoppedAt }
      return { ...(await forward()), latestLedger: stoppedAt }
    }
    await pay({ ...owner, client }, payment)
    expect(await balanceOf(net, payment.to)).toBe(10_000n * XLM + 2n)
  })
})

test('a signed call that is sent again after TRANSACTION_UNCONFIRMED ends as its first transaction did', async () => {
  const net = await closing(startLocalnet())
  const [proxy, owner] = [await proxyTo(net), await fundedAccount(net, { signer: testKey() })]
  const { client } = await payers['a fee payer'](net, httpRpc(proxy.url))
  const to = fundedKey(net).publicKey
  const signed = await signCall(owner, transfer(net, owner.address, to, 1n))
  const barred = () => new Response('', { status: 403 })
  const clock = performance.now.bind(performance)
  proxy.fault = async ({ method, forward }) => {
    if (method !== 'getTransaction') return forward()
    // The payer's patience runs out.
    const skipping = vi.spyOn(performance, 'now').mockImplementation(() => clock() + 100_000)
    onTestFinished(() => skipping.mockRestore())
    proxy.fault = barred
    return barred()
  }
  const { code, hash } = await client.submit(signed).catch((error) => error)
  await expect(client.submit(signed)).rejects.toMatchObject({ code, hash })
  proxy.fault = undefined
  const receipt = await client.submit(signed)
  expect([code, receipt.hash]).toEqual(['TRANSACTION_UNCONFIRMED', hash])
  expect(await balanceOf(net, to)).toBe(10_000n * XLM + 1n)
})

test.each([{}, { rough: { lag: 2 }, ledgerMs: 150 }])(
  'two processes that share a fee payer both get through, on %j',
  async (options) => {
    const net = await closing(startLocalnet(options))
    const [feePayer, to] = [fundedKey(net), fundedKey(net).publicKey]
    const owner = await fundedAccount(net, { signer: testKey() })
    const payFromOne = async () => {
      const client = await createClient({ url: net.url, rpc: httpRpc(net.rpcUrl), feePayer })
      await pay({ ...owner, client }, { token: 'XLM', to, amount: 1n })
    }
    await Promise.all([payFromOne(), payFromOne()])
    net.catchUp()
    expect(await balanceOf(net, to)).toBe(10_000n * XLM + 2n)
  },
)

test('deploy pays over 429 XLM for a step if --max-fee allows it', async () => {
  const net = await closing(startLocalnet())
  const [deployer, out] = [fundedKey(net), join(tempFolder(), 'contracts.json')]
  const deploy = async (...flags) => {
    const args = ['deploy', '--rpc', net.rpcUrl, '--network', 'localnet', '--out', out, '--json']
    return JSON.parse(
      (await cli([...args, ...flags], { env: { STARLATCH_SECRET: deployer.secret } })).stdout,
    )
  }
  expect((await deploy('--keep', '200d')).code).toBe('INVALID_DURATION')
  net.surge({ fee: 2 ** 31 - 1, ledgers: 1 })
  expect((await deploy()).code).toBe('FEE_TOO_HIGH')
  expect((await deploy('--max-fee', '2000')).steps.length).toBeGreaterThan(10)
  expect(await balanceOf(net, deployer.publicKey)).toBeLessThan(10_000n * XLM - 2n ** 32n)
})

test("a span in ledgers follows the network's close time", async () => {
  const net = await closing(startLocalnet({ prices: 'mainnet' }))
  const proxy = await proxyTo(net)
  proxy.fault = async ({ forward }) => {
    const reply = await forward()
    const entries = reply.entries?.map((entry) => {
      const timing = xdr.LedgerEntryData.fromXdr(entry.xdr, 'base64').configSetting
        ?.contractScpTiming
      if (!timing) return entry
      const faster = new xdr.ConfigSettingScpTiming({
        ...timing,
        ledgerTargetCloseTimeMilliseconds: 4000,
      })
      const setting = xdr.ConfigSettingEntry.configSettingScpTiming(faster)
      return { ...entry, xdr: xdr.LedgerEntryData.configSetting(setting).toXdr('base64') }
    })
    return { ...reply, entries }
  }
  // Without the permissions policy, a grant's period and end are counted in ledgers.
  const contracts = { ...net.contracts, permissionsPolicy: undefined }
  const client = await createClient({ url: net.url, rpc: proxy.url, contracts })
  const owner = await createAccount(client, { signer: testKey() })
  await grantSession(owner, {
    key: testKey(),
    expiresIn: '2d',
    spend: [{ token: 'XLM', limit: '1', per: '1d' }],
  })
  const perDay = async (account) => (await listRules(account))[1].allowances[0].per
  expect([await perDay(owner), await perDay({ ...owner, client: net.client })]).toEqual([
    '1d',
    '30h',
  ])
})
