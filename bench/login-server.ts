// Starts one of the login servers in `servers/`, each in a process of its own.
import { once } from 'node:events'
import { join } from 'node:path'
import { fundedKey, type RunningLocalnet } from 'starlatch/testing'
import { startNode } from './child.ts'
import type { Settings } from './servers/host.ts'

export type LoginServer = Awaited<ReturnType<typeof startLoginServer>>

/** `folder` takes its database. */
export async function startLoginServer(
  name: 'ours' | 'peer',
  localnet: RunningLocalnet,
  { folder, ...more }: { readonly folder: string } & Pick<Settings, 'build' | 'homeDomains'>,
) {
  const signingKey = fundedKey(localnet)
  const settings: Settings = {
    signingKey: signingKey.secret,
    rpc: localnet.rpcUrl,
    networkPassphrase: localnet.networkPassphrase,
    webAuthContract: localnet.contracts.webAuth,
    database: join(folder, `${signingKey.publicKey}.sqlite`),
    ...more,
  }
  const { child, line, stop } = await startNode<{ url: string }>([`bench/servers/${name}.ts`], {
    BENCH_SETTINGS: JSON.stringify(settings),
  })
  return {
    url: line.url,
    stop,
    /** The processor time that all of its threads have used so far. */
    async processorMs(): Promise<number> {
      child.send('usage')
      const [{ user, system }] = (await once(child, 'message')) as [NodeJS.CpuUsage]
      return (user + system) / 1000
    },
  }
}

/** The server's processor time for each of the `count` logins that `work` makes. */
export async function processorMsEach(
  server: LoginServer,
  count: number,
  work: () => Promise<unknown>,
): Promise<number> {
  const before = await server.processorMs()
  await work()
  return ((await server.processorMs()) - before) / count
}
