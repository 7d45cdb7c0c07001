// Another person's login, while one caller sends waves of heavy checks to `serve` with a 256 MB heap.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fundedKey, startLocalnet, testKey } from 'starlatch/testing'
import { startNode } from './child.ts'
import { logIn } from './login-load.ts'
import { median, type Result, timed, times, within } from './measure.ts'

const TURNS = 4
const LOGINS_IN_TURN = 30
/** With it the logins stay under their caller's own rate limit, and span several waves. */
const LOGIN_GAP_MS = 400

/** The most arguments that fit in a body, and the most that pass the limit on values. */
const WAVES = [
  { voids: 48_000, kind: 'too many values' },
  { voids: 19_000, kind: 'as many values as are allowed' },
]

const mean = (values: readonly number[]) => values.reduce((a, b) => a + b) / values.length

export async function run(): Promise<Result[]> {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const localnet = await startLocalnet()
  const person = fundedKey(localnet)
  const results: Result[] = []
  for (const { voids, kind } of WAVES) {
    const server = await startNode<{ port: number }>(
      ['--max-old-space-size=256', 'dist/bin.js', 'serve'],
      {
        STARLATCH_URL: 'http://localhost:8080',
        STARLATCH_PORT: '0',
        STARLATCH_RPC_URL: localnet.rpcUrl,
        STARLATCH_NETWORK: localnet.networkPassphrase,
        STARLATCH_DATABASE: join(folder.path, `${voids}.sqlite`),
        STARLATCH_CONTRACTS: JSON.stringify(localnet.contracts),
        STARLATCH_SIGNING_KEY: fundedKey(localnet).secret,
        STARLATCH_TRUSTED_PROXIES: '1',
      },
    )
    // Its log has a line for each request, and nothing here reads them.
    server.child.stdout?.removeAllListeners('data').resume()
    const url = `http://127.0.0.1:${server.line.port}`
    const logins = () =>
      times(LOGINS_IN_TURN, async () => {
        await sleep(LOGIN_GAP_MS)
        return timed(1, () => logIn(url, person))
      })
    await timed(100, () => logIn(url, person))

    const quiet: number[] = []
    const flooded: number[] = []
    for (let turn = 0; turn < TURNS; turn++) {
      quiet.push(...(await logins()))
      const { nativeToken } = localnet.contracts
      const args = [url, nativeToken, testKey().publicKey, String(voids)]
      const waves = await startNode(['bench/waves.ts', ...args])
      flooded.push(...(await logins()))
      waves.child.send('report')
      const [{ sent, uncoded }] = await once(waves.child, 'message')
      await waves.stop()
      assert(sent >= 300, 'No whole wave was answered.')
      assert.equal(uncoded, 0, 'A request got no coded answer.')
    }
    assert.equal(server.child.exitCode ?? server.child.signalCode, null, 'The server died.')
    await server.stop()
    const row = (name: string, of: (all: readonly number[]) => number, target?: number) =>
      within(
        `A login among waves with ${kind}, ${name}`,
        { ours: of(flooded), peer: of(quiet) },
        target,
      )
    results.push(row('median', median, 3), row('mean', mean))
    results.push(row('slowest', (all) => Math.max(...all)))
  }
  await localnet.close()
  return results
}
