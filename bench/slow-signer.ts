// A loaded server whose keys take 50 ms a signature, beside the same server with local keys.
import assert from 'node:assert/strict'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { type Signer, signCall } from 'starlatch'
import { createServer } from 'starlatch/server'
import { fundedAccount, fundedKey, testKey } from 'starlatch/testing'
import { sc } from '../packages/core/src/index.ts'
import { startChain } from './chain.ts'
import { load } from './login-load.ts'
import { cycle, inTurns, type Result, timed, times } from './measure.ts'

const URL = 'http://localhost:8080'
const SIGNATURE_MS = 50
const TARGET = 0.8
/** Each crowd is 16 callers, so six wait for each of the 8 channels. */
const CROWDS = 3

type Chain = Awaited<ReturnType<typeof startChain>>
/** Where a server's keys are kept. Both of its keys are in the same one. */
type Device = (key: Signer) => Signer

const local: Device = (key) => key

/** A cloud KMS, which makes many signatures at once. */
const kms: Device = (key) => ({
  ...key,
  sign: (digest) => pause(SIGNATURE_MS).then(() => key.sign(digest)),
})

/** A token, which makes one at a time. */
function token(): Device {
  let busy: Promise<unknown> = Promise.resolve()
  return (key) => ({
    ...key,
    sign(digest) {
      const signature = busy.then(() => kms(key).sign(digest))
      busy = signature
      return signature
    },
  })
}

/** A server with the default settings and a chain of its own, so that it indexes only its own payments. */
async function serverWith(device: Device, chain: Chain) {
  const folder = mkdtempSync(join(tmpdir(), 'starlatch-'))
  const accounts = await Promise.all(
    Array.from({ length: 16 }, () => fundedAccount(chain, { signer: testKey() })),
  )
  const nextAccount = cycle(accounts)
  const payee = fundedKey(chain).publicKey
  const server = await createServer({
    url: URL,
    rpc: chain.rpc,
    networkPassphrase: chain.networkPassphrase,
    contracts: chain.contracts,
    database: join(folder, 'server.sqlite'),
    signingKey: device(fundedKey(chain)),
    rateLimits: false,
    // Or most verdicts would only be counted, and the log would have nothing to sign.
    auditedChecksPerHour: false,
    relayer: {
      sponsorKey: device(fundedKey(chain)),
      contracts: 'any',
      dailyBudget: false,
      dailyBudgetPerAccount: false,
    },
  })

  async function payment(): Promise<string> {
    const account = nextAccount()
    const { func, auth } = await signCall(account, {
      contract: chain.contracts.nativeToken,
      method: 'transfer',
      args: [sc.address(account.address), sc.address(payee), sc.i128(1n)],
      validForLedgers: 2000,
    })
    const entries = auth.map((entry) => entry.toXdr('base64'))
    return JSON.stringify({ func: func.toXdr('base64'), auth: entries })
  }

  async function post(path: string, body: string): Promise<void> {
    const response = await server.handle(new Request(URL + path, { method: 'POST', body }))
    assert.match(await response.text(), /"verdict":"allowed"|"status":"SUCCESS"/)
  }

  /** The milliseconds for each of `count` requests, with `distinct` payments among them. */
  async function measure(path: string, count: number, distinct: number): Promise<number> {
    const next = cycle(await times(distinct, payment))
    const crowd = () => load(count / CROWDS, () => post(path, next()))
    return (await timed(1, () => Promise.all(Array.from({ length: CROWDS }, crowd)))) / count
  }

  return {
    verdicts: (count: number) => measure('/v1/check', count, accounts.length),
    relays: (count: number) => measure('/v1/relay', count, count),
    async close() {
      await server.close()
      chain.close()
      rmSync(folder, { recursive: true })
    },
  }
}

async function compare(
  work: string,
  kind: 'verdicts' | 'relays',
  options: { device: Device; turns: number; count: number; ledgerMs?: number },
): Promise<Result> {
  const { device, turns, count, ledgerMs } = options
  const slow = await serverWith(device, await startChain({ ledgerMs }))
  const quick = await serverWith(local, await startChain({ ledgerMs }))
  const { ours, peer } = await inTurns(turns, {
    ours: () => slow[kind](count),
    peer: () => quick[kind](count),
  })
  await Promise.all([slow.close(), quick.close()])
  const rate = (ms: number) => `${(1000 / ms).toFixed(1)} a second`
  return {
    work,
    ours: rate(ours),
    peer: rate(peer),
    result: `${((100 * peer) / ours).toFixed(0)}% of a local key's`,
    target: { text: `≥ ${100 * TARGET}%`, met: peer / ours >= TARGET },
  }
}

export async function run(): Promise<Result[]> {
  return [
    await compare('Verdicts, with keys that sign one at a time in 50 ms', 'verdicts', {
      device: token(),
      turns: 9,
      count: 480,
    }),
    await compare('Relays on instant ledgers, with keys that sign in 50 ms', 'relays', {
      device: kms,
      turns: 5,
      count: 192,
    }),
    // Each transaction needs the sponsor's signature, so such a device caps relays at 20 a second.
    await compare('Relays on 1 s ledgers, with keys that sign one at a time in 50 ms', 'relays', {
      device: token(),
      turns: 1,
      count: 96,
      ledgerMs: 1000,
    }),
  ]
}
