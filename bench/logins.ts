import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fundedKey, startLocalnet } from 'starlatch/testing'
import { load, logIn } from './login-load.ts'
import { type LoginServer, processorMsEach, startLoginServer } from './login-server.ts'
import { cycle, faster, inTurns, median, type Result, times } from './measure.ts'

const TURNS = 12

/** Each server is a process of its own, and looks every account up on the same node over HTTP. */
export async function run(): Promise<Result[]> {
  using temporary = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const folder = temporary.path
  const localnet = await startLocalnet()
  const next = cycle(await times(1500, () => fundedKey(localnet)))
  const ours = await startLoginServer('ours', localnet, { folder })
  const peer = await startLoginServer('peer', localnet, { folder })

  const processorMs = { ours: [] as number[], peer: [] as number[] }
  async function turn(server: LoginServer, count: number, samples: number[]): Promise<number> {
    let waitedMs = Number.NaN
    const work = async () => {
      waitedMs = await load(count, () => logIn(server.url, next()))
    }
    samples.push(await processorMsEach(server, count, work))
    return waitedMs
  }
  const waited = await inTurns(TURNS, {
    ours: () => turn(ours, 1000, processorMs.ours),
    peer: () => turn(peer, 128, processorMs.peer),
  })
  await Promise.all([ours.stop(), peer.stop(), localnet.close()])

  const used = {
    ours: median(processorMs.ours.slice(-TURNS)),
    peer: median(processorMs.peer.slice(-TURNS)),
  }
  return [
    faster('A whole SEP-10 login over HTTP', waited, 8),
    faster("The server's processor time for it", used),
  ]
}
