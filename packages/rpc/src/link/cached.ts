import type { Network } from '../transport/rpc.ts'
import { perChain } from './link.ts'
import { elapsedMs } from './waiting.ts'

/**
 * Returns a function that gives what `load` gave, if that began less than `maxAgeMs` ago, and else
 * loads it anew. Callers share a load that is under way. One that fails is not kept.
 */
export function cached<T>(load: (network: Network) => Promise<T>) {
  const slotOf = perChain((): { value?: Promise<T>; sinceMs: number } => ({ sinceMs: 0 }))
  return (network: Network, maxAgeMs: number): Promise<T> => {
    const slot = slotOf(network)
    if (slot.value && elapsedMs() - slot.sinceMs < maxAgeMs) return slot.value
    const value = load(network)
    slot.value = value
    slot.sinceMs = elapsedMs()
    value.catch(() => {
      if (slot.value === value) slot.value = undefined
    })
    return value
  }
}
