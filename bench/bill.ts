// The whole bill, rent included, at both networks' prices. The figures are the host's, not the machine's.
import {
  type Account,
  addAdmin,
  batch,
  createAccount,
  createClient,
  grantSession,
  grantStandard,
  moveGrant,
  pay,
} from 'starlatch'
import { fundedAccount, fundedKey, testKey, testPasskey } from 'starlatch/testing'
import { type Billing, type Prices, startBilling } from './billing.ts'
import { type Result, within } from './measure.ts'
import { stockSession } from './stock-session.ts'

const DAY = 86_400
const WEEK = 7 * DAY
const AGENT_PAYMENTS = 100
const BATCH_PAYMENTS = 10
const DAILY_LIMIT = [{ token: 'XLM', limit: '1000', per: '1d' }]

const xlm = (amount: number) => `${amount.toFixed(amount < 10 ? 3 : 0)} XLM`

const row = (work: string, amount: number): Result => ({
  work,
  ours: xlm(amount),
  peer: '',
  result: '',
})

/** The accounts of a deployment, whose fees one key pays. */
async function usersOf({ net, costOf, deploy }: Billing) {
  const feePayer = fundedKey(net)
  const shop = fundedKey(net).publicKey
  const { rpc, networkPassphrase } = net
  const client = await createClient({ rpc, networkPassphrase, contracts: await deploy(), feePayer })
  const payment = { token: 'XLM', to: shop, amount: '0.01' }
  return {
    client,
    payment,
    cost: (work: () => Promise<unknown>) => costOf(feePayer, work),
    /** It has paid before, so that its own first rent does not fall on what is measured. */
    async owner(): Promise<Account> {
      const account = await fundedAccount({ ...net, client })
      await pay(account, payment)
      return account
    },
  }
}

type Users = Awaited<ReturnType<typeof usersOf>>

async function session(owner: Account, expiresIn = '7d'): Promise<Account> {
  const key = testKey()
  await grantSession(owner, { key, expiresIn, spend: DAILY_LIMIT })
  return { ...owner, signers: [key] }
}

/** On a client that has only 0.1.0's fields. */
function firstPolicySession(owner: Account): Promise<Account> {
  const { permissionsPolicyV2: _, batch: __, ...contracts } = owner.client.contracts
  return session({ ...owner, client: { ...owner.client, contracts } })
}

/** Each is an account's first grant, which is its dearest: the account also stores the policy's address. */
async function grants({ owner, cost }: Users, prices: Prices): Promise<Result[]> {
  async function costOn(work: (account: Account) => Promise<unknown>) {
    const account = await owner()
    return cost(() => work(account))
  }
  const peer = await costOn((account) => addAdmin(account, { key: testKey() }))
  const compare = async (what: string, grant: Parameters<typeof costOn>[0], times?: number) =>
    within(`${what}, against a bare rule`, { ours: await costOn(grant), peer }, times, xlm)
  const standard = (account: Account) =>
    grantStandard(account, { key: testKey(), expiresIn: '7d', spend: DAILY_LIMIT })

  const moving = await owner()
  await firstPolicySession(moving)
  return [
    await compare(
      "A week's grant with a daily limit",
      session,
      prices === 'mainnet' ? 1.7 : undefined,
    ),
    await compare("An hour's grant", (account) => session(account, '1h')),
    await compare("A week's standard grant", standard),
    await compare("A week's grant under the first policy", firstPolicySession),
    row('Moving that grant', await cost(() => moveGrant(moving, { ruleId: 1 }))),
  ]
}

async function batches({ owner, cost, payment }: Users, { net }: Billing): Promise<Result[]> {
  const payments = Array.from({ length: BATCH_PAYMENTS }, () => ({
    ...payment,
    to: fundedKey(net).publicKey,
  }))
  async function compare(who: string, account: Account): Promise<Result> {
    // A key's first payment can have rent to pay.
    await pay(account, payment)
    const ours = await cost(() => batch(account, payments))
    const peer = await cost(() => Array.fromAsync(payments, (one) => pay(account, one)))
    const work = `A batch of ${BATCH_PAYMENTS} payments ${who}, against single ones`
    return within(work, { ours, peer }, 0.5, (amount) => `${amount.toFixed(4)} XLM`)
  }
  const account = await owner()
  return [
    await compare('by passkey', account),
    await compare('under a grant', await session(account)),
  ]
}

async function agentsWeeks(users: Users, { net, deploy }: Billing): Promise<Result[]> {
  async function week(grant: (owner: Account) => Promise<Account>): Promise<number> {
    await deploy()
    const owner = await users.owner()
    return users.cost(async () => {
      const agent = await grant(owner)
      for (let i = 0; i < AGENT_PAYMENTS; i++) {
        await pay(agent, users.payment)
        net.advance({ seconds: Math.floor(WEEK / (AGENT_PAYMENTS + 1)) })
      }
    })
  }
  const pair = { ours: await week(session), peer: await week(stockSession) }
  return [
    within("An agent's week, against the stock limit", pair, undefined, xlm),
    row("An agent's week under the first policy", await week(firstPolicySession)),
  ]
}

/** Lets 52 weeks pass, with `deploy` every second one. Resolves to what that cost in all, and a day at the end. */
async function keepForAYear(billing: Billing, eachWeek?: () => Promise<unknown>) {
  const runs: number[] = []
  for (let weeks = 0; weeks < 52; weeks++) {
    await eachWeek?.()
    billing.net.advance({ seconds: WEEK })
    if (weeks % 2 === 1) runs.push(await billing.costOfDeploy())
  }
  return { year: runs.reduce((sum, cost) => sum + cost), day: (runs.at(-1) ?? 0) / 14 }
}

/** On a network of its own, so that the year starts when the contracts are deployed. */
async function firstYear(prices: Prices): Promise<Result[]> {
  await using billing = await startBilling(prices)
  const deploying = await billing.costOfDeploy()
  const { client, owner, cost, payment } = await usersOf(billing)
  const friend = await owner()
  let rent = { year: 0, day: 0 }
  const accountsYear = await cost(async () => {
    const account = await createAccount(client, { signer: await testPasskey() })
    await pay(friend, { ...payment, to: account.address, amount: '10' })
    rent = await keepForAYear(billing, () => pay(account, payment))
  })
  return [
    row('Deploying', deploying),
    row("The next 52 weeks of the contracts' rent", rent.year),
    row('A day of it, once the first rent has run out', rent.day),
    row("An account's first year", accountsYear),
  ]
}

async function firstGeneration(prices: Prices): Promise<Result[]> {
  await using billing = await startBilling(prices)
  const asReleased = ['--generation', '1', '--without', 'permissionsPolicyV2,batch']
  const deploying = await billing.costOfDeploy(...asReleased)
  const adding = await billing.costOfDeploy('--without', 'none')
  const rent = await keepForAYear(billing)
  return [
    row('Deploying the first generation', deploying),
    row('Adding the second policy and the batch contract to it', adding),
    row('The next 52 weeks of the rent of both', rent.year),
    row('A day of that, once the first rent has run out', rent.day),
  ]
}

async function uses(prices: Prices): Promise<Result[]> {
  await using billing = await startBilling(prices)
  const users = await usersOf(billing)
  return [
    ...(await grants(users, prices)),
    ...(await batches(users, billing)),
    ...(await agentsWeeks(users, billing)),
  ]
}

export async function run(): Promise<Result[]> {
  const results: Result[] = []
  for (const prices of ['mainnet', 'testnet'] as const) {
    for (const measure of [firstYear, firstGeneration, uses]) {
      for (const result of await measure(prices))
        results.push({ ...result, work: `${result.work}, at ${prices}'s prices` })
    }
  }
  return results
}
