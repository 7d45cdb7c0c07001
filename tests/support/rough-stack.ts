// What an operator would run on a public network, on the rough localnet at mainnet's prices: `deploy`
// once, then `serve` with its default caps and budgets. Vitest and Playwright both use it, so it needs neither.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { Keypair } from '@stellar/stellar-sdk'

const BIN = fileURLToPath(new URL('../../dist/bin.js', import.meta.url))

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** ROUGH_LEDGER_TIME=5s runs it at the network's own pace. */
export async function startRoughStack(seed) {
  const cwd = mkdtempSync(join(tmpdir(), 'starlatch-'))
  const children = []
  const lines = []
  const optionsWith = (env) => ({ cwd, env: { PATH: process.env.PATH, ...env } })

  /** Resolves to the first line of JSON that is no warning. */
  function start(args, env) {
    const stdio = ['ignore', 'pipe', 'inherit']
    const child = spawn(process.execPath, [BIN, ...args], { ...optionsWith(env), stdio })
    children.push(child)
    return new Promise((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => {
        lines.push(JSON.parse(line))
        if (lines.at(-1).level !== 'warn') resolve(lines.at(-1))
      })
      child.once('exit', (code) => reject(new Error(`${args[0]} exited with ${code}.`)))
    })
  }

  async function close() {
    const running = children.filter(({ exitCode }) => exitCode === null)
    await Promise.all(running.map((child) => child.kill('SIGKILL') && once(child, 'exit')))
    rmSync(cwd, { recursive: true, force: true })
  }

  try {
    const pace = process.env.ROUGH_LEDGER_TIME ?? '300ms'
    const flags = `--rough --prices mainnet --seed ${seed} --ledger-time ${pace} --port 0 --json`
    const { rpcUrl, friendbotUrl, networkPassphrase } = await start(['dev', ...flags.split(' ')])
    // Friendbot does not wait for nodes that lag, and neither does anything here.
    const fund = (address) => fetch(`${friendbotUrl}?addr=${address}`)
    async function funded() {
      const key = Keypair.random()
      await fund(key.publicKey())
      return key
    }
    const network = { STARLATCH_RPC_URL: rpcUrl, STARLATCH_NETWORK: networkPassphrase }
    const deployer = { ...network, STARLATCH_SECRET: (await funded()).secret() }
    await promisify(execFile)(process.execPath, [BIN, 'deploy'], optionsWith(deployer))

    const port = await freePort()
    const url = `http://localhost:${port}`
    await start(['serve'], {
      ...network,
      STARLATCH_URL: url,
      STARLATCH_PORT: String(port),
      STARLATCH_PUBLIC_RPC_URL: rpcUrl,
      STARLATCH_WALLET: 'on',
      STARLATCH_DATABASE: 'server.sqlite',
      STARLATCH_CONTRACTS: 'starlatch.contracts.json',
      STARLATCH_SIGNING_KEY: (await funded()).secret(),
      STARLATCH_SPONSOR_KEY: (await funded()).secret(),
      STARLATCH_SPONSOR_CONTRACTS: 'self,XLM',
      STARLATCH_NEW_ACCOUNTS_PER_DAY: '10',
    })
    return {
      url,
      homeDomain: `localhost:${port}`,
      fund,
      newPayee: async () => (await funded()).publicKey(),
      /** What the server has logged as its own faults. */
      errors: () => lines.filter(({ level }) => level === 'error'),
      close,
    }
  } catch (error) {
    await close()
    throw error
  }
}
