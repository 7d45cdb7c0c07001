// Fills one `starlatch dev --data` to a tenth of another, then times one more of each thing on both, in turns.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import {
  createAccount,
  createClient,
  listActivity,
  nextLedger,
  readSnapshot,
  signEntry,
} from 'starlatch'
import { testKey } from 'starlatch/testing'
import {
  callToHostFunction,
  callToInvocation,
  entryToXdr,
  newEntry,
  sc,
} from '../packages/core/src/index.ts'
import { startNode } from './child.ts'
import { load, logIn, send } from './login-load.ts'
import { cycle, inTurns, type Result, timed, times, within } from './measure.ts'

const LARGE = Number(process.env.GROWTH_SIZE ?? 100_000)
const BATCH = 250
const MAX_MEGABYTES = 400

async function filledTo(size: number) {
  const data = mkdtempSync(join(tmpdir(), 'starlatch-'))
  const { child, line, stop } = await startNode<{ url: string; friendbotUrl: string }>([
    ...['dist/bin.js', 'dev', '--port=0', '--json', '--no-rate-limit', `--data=${data}`],
  ])
  const { url, friendbotUrl } = line
  const client = await createClient({ url })
  const user = testKey()
  await send(`${friendbotUrl}?addr=${user.publicKey}`)
  const nextAccount = cycle(
    await times(20, async () => {
      const account = await createAccount(client, { signer: testKey() })
      await send(`${friendbotUrl}?addr=${account.address}`)
      return { ...account, snapshot: await readSnapshot(client, account.address) }
    }),
  )
  let ledger = await nextLedger(client)

  /** A relayed payment is a transaction, a relay job, an audit record and an event to index. */
  async function pay() {
    const account = nextAccount()
    const { address } = account
    const args = [sc.address(address), sc.address(user.publicKey), sc.i128(1n)]
    const call = { contract: client.contracts.nativeToken ?? '', method: 'transfer', args }
    const entry = entryToXdr(
      newEntry({ address, invocation: callToInvocation(call), expiration: 0 }),
    )
    const auth = await signEntry({ ...account, entry, ledger, validForLedgers: 4 * BATCH })
    const { hash } = await send(`${url}/v1/relay`, {
      func: callToHostFunction(call).toXdr('base64'),
      auth,
    })
    return { account, hash }
  }

  /** The route has the index catch up before it answers. */
  async function event() {
    const { account, hash } = await pay()
    return timed(1, async () => {
      while ((await listActivity(account, { limit: 1 })).items[0]?.hash !== hash);
    })
  }

  let peak = 0
  for (let done = 0; done < size; done += BATCH) {
    // A deposit is a transaction and an event too, at a fraction of a relayed payment's time.
    await load(BATCH / 10, pay)
    await load(BATCH - BATCH / 10, () => send(`${friendbotUrl}?addr=${nextAccount().address}`))
    await load(BATCH, () => logIn(url, user))
    ledger = await nextLedger(client)
    const megabytes =
      (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6
    peak = Math.max(peak, megabytes)
    if (done % 5000 === 0) console.error(`${done} of ${size}, in ${megabytes.toFixed(0)} MB`)
  }
  // The index has taken in every event, up to one more payment's.
  await event()
  return {
    peak,
    payment: () => timed(5, pay),
    login: () => timed(20, () => logIn(url, user)),
    event,
    async close() {
      await stop()
      rmSync(data, { recursive: true })
    },
  }
}

export async function run(): Promise<Result[]> {
  assert(LARGE % (10 * BATCH) === 0, `GROWTH_SIZE must be a multiple of ${10 * BATCH}.`)
  const [small, large] = [await filledTo(LARGE / 10), await filledTo(LARGE)]
  const sizes = `at ${LARGE.toLocaleString('en')}, against ${(LARGE / 10).toLocaleString('en')}`
  const results = []
  for (const work of ['payment', 'login', 'event'] as const) {
    const figures = await inTurns(60, { ours: large[work], peer: small[work] })
    results.push(
      within(`One more ${work === 'event' ? 'indexed event' : work} ${sizes}`, figures, 1.2),
    )
  }
  await Promise.all([small.close(), large.close()])
  const memory = within(
    `Peak memory ${sizes}`,
    { ours: large.peak, peer: small.peak },
    undefined,
    (size) => `${size.toFixed(0)} MB`,
  )
  return [
    ...results,
    { ...memory, target: { text: `< ${MAX_MEGABYTES} MB`, met: large.peak < MAX_MEGABYTES } },
  ]
}
