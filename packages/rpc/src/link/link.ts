// All that is remembered about a transport. It hangs on the `Rpc` object, so everything that is
// given the same one shares it, a transport that a user wrote included.
import type { Network, Rpc } from '../transport/rpc.ts'
import { ChainView } from './chain-view.ts'
import { createPool, type Pool } from './pool.ts'

export interface Link {
  readonly pool: Pool
  /** Replaced when the chain turns out to be another one. */
  chain: ChainView
}

const links = new WeakMap<Rpc, Link>()

export function linkOf({ rpc }: Pick<Network, 'rpc'>): Link {
  const link = links.get(rpc) ?? { pool: createPool([rpc]), chain: new ChainView() }
  links.set(rpc, link)
  return link
}

/** One transport that fails over between several. */
export function joinNodes(nodes: readonly Rpc[]): Rpc {
  const pool = createPool(nodes)
  const rpc: Rpc = {
    request: (method, params) => pool({ method, run: (node) => node.request(method, params) }),
  }
  links.set(rpc, { pool, chain: new ChainView() })
  return rpc
}

/** Returns a function that gives each chain a value of its own, which a reset of the chain drops. */
export function perChain<T extends object>(create: () => T): (network: Network) => T {
  const values = new WeakMap<ChainView, T>()
  return (network) => {
    const { chain } = linkOf(network)
    const value = values.get(chain) ?? create()
    values.set(chain, value)
    return value
  }
}

/** The newest ledger that has been seen. Every read is of that one or a later one. */
export const seenLedger = (network: Network): number => linkOf(network).chain.floor

/** Has later reads wait for a ledger that is known to exist, such as that of an event. */
export const noteLedger = (network: Network, sequence: number): void =>
  linkOf(network).chain.raise(sequence)

/** The time between ledgers, as far as it is known yet. It is 0 on a localnet that closes them at once. */
export const ledgerIntervalMs = (network: Network): number => linkOf(network).chain.intervalMs
