// The whole bill, rent included, at both networks' prices. The figures are the host's, not the machine's.
import { execFile } from 'node:child_process'
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { type Account, createAccount, createClient, grantSession, pay } from 'starlatch'
import { fundedAccount, fundedKey, startLocalnet, testKey, testPasskey } from 'starlatch/testing'
import { readClassicAccount } from '../packages/rpc/src/index.ts'
import { withoutOurCode } from '../tests/support/bare-chain.ts'
import { root } from './child.ts'
import { type Result, within } from './measure.ts'
import { stockSession } from './stock-session.ts'

const DAY = 86_400
const WEEK = 7 * DAY
const AGENT_PAYMENTS = 100

const xlm = (amount: number) => `${amount.toFixed(amount < 10 ? 3 : 0)} XLM`

async function billAt(prices: 'mainnet' | 'testnet'): Promise<Result[]> {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const net = await startLocalnet({ data: withoutOurCode(folder.path, prices) })
  const [deployer, feePayer, shop] = [fundedKey(net), fundedKey(net), fundedKey(net)]

  /** All that leaves the payer's account during `work`, in XLM. */
  async function costOf({ publicKey }: { publicKey: string }, work: () => Promise<unknown>) {
    const balance = async () => Number((await readClassicAccount(net, publicKey))?.balance)
    const before = await balance()
    await work()
    return (before - (await balance())) / 1e7
  }

  async function deploy() {
    const out = join(folder.path, 'contracts.json')
    const args = ['deploy', '--rpc', net.rpcUrl, '--network', 'localnet', '--out', out, '--json']
    const options = { cwd: root, env: { STARLATCH_SECRET: deployer.secret } }
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['dist/bin.js', ...args],
      options,
    )
    return JSON.parse(stdout).contracts
  }
  const deploying = await costOf(deployer, deploy)
  const { rpc, networkPassphrase } = net
  const client = await createClient({ rpc, networkPassphrase, contracts: await deploy(), feePayer })
  const paying = (account: Account, to = shop.publicKey, amount = '0.01') =>
    pay(account, { token: 'XLM', to, amount })

  /** On an account that has paid before, so that its own first rent is not the agent's. */
  async function agentsWeek(session: (owner: Account) => Promise<Account>): Promise<number> {
    await deploy()
    const owner = await fundedAccount({ ...net, client })
    await paying(owner)
    return costOf(feePayer, async () => {
      const agent = await session(owner)
      for (let i = 0; i < AGENT_PAYMENTS; i++) {
        await paying(agent)
        net.advance({ seconds: Math.floor(WEEK / (AGENT_PAYMENTS + 1)) })
      }
    })
  }
  async function granted(owner: Account): Promise<Account> {
    const key = testKey()
    await grantSession(owner, {
      key,
      expiresIn: '7d',
      spend: [{ token: 'XLM', limit: '1000', per: '1d' }],
    })
    return { ...owner, signers: [key] }
  }
  const week = { ours: await agentsWeek(granted), peer: await agentsWeek(stockSession) }

  await deploy()
  const friend = await fundedAccount({ ...net, client })
  await paying(friend)
  let keeping = 0
  const year = await costOf(feePayer, async () => {
    const account = await createAccount(client, { signer: await testPasskey() })
    await paying(friend, account.address, '10')
    for (let weeks = 0; weeks < 52; weeks++) {
      await paying(account)
      net.advance({ seconds: WEEK })
      if (weeks % 2 === 1) keeping += await costOf(deployer, deploy)
    }
  })
  await net.close()

  const row = (work: string, amount: number) => ({
    work: `${work}, at ${prices}'s prices`,
    ours: xlm(amount),
    peer: '',
    result: '',
  })
  return [
    row('Deploying', deploying),
    row("The next 52 weeks of the contracts' rent", keeping),
    row("An account's first year", year),
    within(`An agent's week, against the stock limit, at ${prices}'s prices`, week, undefined, xlm),
  ]
}

export const run = async (): Promise<Result[]> => [
  ...(await billAt('mainnet')),
  ...(await billAt('testnet')),
]
