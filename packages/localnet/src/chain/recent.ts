// What the last few ledgers overwrote, so that a node that lags can read the state before them.
import { toBase64 } from './entries.ts'
import type { Ledger, LookUp, Store, Stored } from './store.ts'

/** The step from one ledger to the next. */
interface Step {
  readonly from: Ledger
  /** What each entry that changed was in `from`, by its key in base64. */
  readonly before: Map<string, Stored | undefined>
}

/** Writes an entry, or removes it. */
export type Write = (key: Uint8Array, stored: Stored | undefined) => void

/** Remembers `depth` ledgers, in memory: after a restart every node is at the latest. */
export function recentLedgers(store: Store, depth: number) {
  let steps: Step[] = []
  return {
    /** Runs `work` atomically. If that closes a ledger, its writes are remembered. */
    step<T>(work: (write: Write) => T): T {
      if (depth === 0) return store.atomically(() => work(store.setEntry))
      const from = store.latestLedger()
      const before: Step['before'] = new Map()
      const result = store.atomically(() =>
        work((key, stored) => {
          if (!before.has(toBase64(key))) before.set(toBase64(key), store.entry(key))
          store.setEntry(key, stored)
        }),
      )
      if (from && from.sequence !== store.latestLedger()?.sequence)
        steps = [...steps, { from, before }].slice(-depth)
      return result
    },

    /** The state so many ledgers ago, or as far back as is remembered. `undefined` means the latest. */
    ago(ledgers: number): { ledger: Ledger; entry: LookUp } | undefined {
      const since = steps.slice(Math.max(0, steps.length - ledgers))
      const entry: LookUp = (key) => {
        const text = toBase64(key)
        const firstChange = since.find(({ before }) => before.has(text))
        return firstChange ? firstChange.before.get(text) : store.entry(key)
      }
      return since[0] && { ledger: since[0].from, entry }
    },

    forget() {
      steps = []
    },
  }
}
