// A localnet that starts without Starlatch's code, and what is spent on it.
import { execFile } from 'node:child_process'
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { Contracts } from 'starlatch'
import { fundedKey, startLocalnet } from 'starlatch/testing'
import { readClassicAccount } from '../packages/rpc/src/index.ts'
import { withoutOurCode } from '../tests/support/bare-chain.ts'
import { root } from './child.ts'

export type Prices = 'mainnet' | 'testnet'

export type Billing = Awaited<ReturnType<typeof startBilling>>

export async function startBilling(prices: Prices) {
  const folder = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const net = await startLocalnet({ data: withoutOurCode(folder.path, prices) })
  const deployer = fundedKey(net)

  /** All that leaves the payer's account during `work`, in XLM. */
  async function costOf({ publicKey }: { publicKey: string }, work: () => Promise<unknown>) {
    const balance = async () => Number((await readClassicAccount(net, publicKey))?.balance)
    const before = await balance()
    await work()
    return (before - (await balance())) / 1e7
  }

  /** Runs `starlatch deploy`, always with the same key and file. */
  async function deploy(...flags: string[]): Promise<Contracts> {
    const out = join(folder.path, 'contracts.json')
    const args = ['deploy', '--rpc', net.rpcUrl, '--network', 'localnet', '--out', out, '--json']
    const options = { cwd: root, env: { STARLATCH_SECRET: deployer.secret } }
    const command = ['dist/bin.js', ...args, ...flags]
    const { stdout } = await promisify(execFile)(process.execPath, command, options)
    return JSON.parse(stdout).contracts
  }

  return {
    net,
    costOf,
    deploy,
    costOfDeploy: (...flags: string[]) => costOf(deployer, () => deploy(...flags)),
    async [Symbol.asyncDispose]() {
      await net.close()
      folder.remove()
    },
  }
}
