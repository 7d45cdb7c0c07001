import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fundedKey, startLocalnet, testKey } from 'starlatch/testing'
import { startNode } from './child.ts'
import { load, logIn } from './login-load.ts'
import { cycle, faster, inTurns, type Result, times } from './measure.ts'

/** Each server is a process of its own, and looks every account up on the same node over HTTP. */
export async function run(): Promise<Result[]> {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const localnet = await startLocalnet()
  const next = cycle(await times(1500, () => fundedKey(localnet)))
  const BENCH_SETTINGS = JSON.stringify({
    signingKey: testKey().secret,
    rpc: localnet.rpcUrl,
    networkPassphrase: localnet.networkPassphrase,
    database: join(folder.path, 'auth.sqlite'),
  })
  const start = (name: string) =>
    startNode<{ url: string }>([`bench/servers/${name}.ts`], { BENCH_SETTINGS })
  const [ours, peer] = [await start('ours'), await start('peer')]
  const figures = await inTurns(12, {
    ours: () => load(1000, () => logIn(ours.line.url, next())),
    peer: () => load(128, () => logIn(peer.line.url, next())),
  })
  await Promise.all([ours.stop(), peer.stop(), localnet.close()])
  return [faster('A whole SEP-10 login over HTTP', figures, 5)]
}
