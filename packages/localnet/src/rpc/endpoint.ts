// What a caller reaches: a provider, then a load balancer, then one of the nodes.
import { SECONDS_PER_LEDGER } from '@starlatch/core'
import type { LocalnetInfo, Rpc } from '@starlatch/rpc'
import { dice } from '../rough/dice.ts'
import { createThrottle } from '../rough/throttle.ts'
import type { Backend } from './method.ts'
import { methodNamed } from './methods.ts'

export function createEndpoint(backend: Backend, epoch: () => string) {
  const { seed, lag, throttle = {}, ledgerMs } = backend.conditions
  const throttled = createThrottle(seed, throttle)
  const nodeRoll = dice(seed, 'lag')
  // Waiting for a newer ledger proves nothing where there is one node, and may take for ever.
  const isLatest = lag === 0 && (ledgerMs === 0 || ledgerMs > SECONDS_PER_LEDGER * 1000)

  function answer(method: string, params: unknown, behind: number) {
    const result = methodNamed(method)({ ...backend, ...backend.view(behind) }, params)
    const localnet: LocalnetInfo = { epoch: epoch(), ledgerMs, isLatest }
    return 'latestLedger' in result ? { ...result, localnet } : result
  }

  let exemptions = 0
  const rpc: Rpc = {
    async request(method, params) {
      // A test's controls are no part of the network.
      if (method.startsWith('localnet_')) return answer(method, params, 0)
      const askAnyNode = () => answer(method, params, lag && Math.floor(nodeRoll() * (lag + 1)))
      return exemptions > 0 ? askAnyNode() : throttled(askAnyNode)
    },
  }

  function unthrottled<T>(work: () => Promise<T>): Promise<T> {
    exemptions++
    return work().finally(() => exemptions--)
  }

  return { rpc, unthrottled }
}
