// A localnet in this process, with no server, and the time that is spent inside its host.
import { createClient } from 'starlatch'
import { createLocalnet, fundedKey, type LocalnetOptions } from 'starlatch/testing'

/** The calls into the host's Wasm so far, and their milliseconds. Its reads of the ledger are in them. */
export const inHost = { calls: 0, ms: 0 }

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const { exports } = new Instance(module, imports)
    const { handle } = exports
    if (typeof handle !== 'function') return { exports }
    const timedHandle = () => {
      const started = performance.now()
      const length = handle()
      inHost.calls++
      inHost.ms += performance.now() - started
      return length
    }
    return { exports: { ...exports, handle: timedHandle } }
  },
})

export async function startChain(options?: LocalnetOptions) {
  const localnet = createLocalnet(options)
  const { rpc, networkPassphrase, contracts } = localnet
  const feePayer = fundedKey(localnet)
  return {
    ...localnet,
    client: await createClient({ rpc, networkPassphrase, contracts, feePayer }),
  }
}
