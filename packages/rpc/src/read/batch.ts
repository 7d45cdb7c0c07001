// Providers count requests, not keys. So the reads that begin together go out as one request.
import * as z from 'zod/mini'
import { ask } from '../link/ask.ts'
import { perChain } from '../link/link.ts'
import { endOfTurn } from '../link/waiting.ts'
import type { Network } from '../transport/rpc.ts'

const MAX_KEYS_PER_REQUEST = 200

const rawEntry = z.object({
  key: z.string(),
  xdr: z.string(),
  liveUntilLedgerSeq: z.optional(z.int()),
})
const reply = z.object({ latestLedger: z.int(), entries: z.nullish(z.array(rawEntry)) })

/** What a node said of one key, and in which ledger. Without `entry`, that there is none. */
export interface Answered {
  readonly ledger: number
  readonly entry: z.infer<typeof rawEntry> | undefined
}

interface Batch {
  readonly keys: Set<string>
  readonly answers: Promise<Map<string, Answered>>
}

const gathering = perChain((): { batch?: Batch } => ({}))

/** Answers each of `keys`, which are in base64, and perhaps other callers' keys too. */
export async function fetchEntries(
  network: Network,
  keys: readonly string[],
): Promise<ReadonlyMap<string, Answered>> {
  if (keys.length === 0) return new Map()
  const slot = gathering(network)
  // A small read must not wait for the many requests of a large one, or fail with them.
  if (!slot.batch || slot.batch.keys.size + keys.length > MAX_KEYS_PER_REQUEST) {
    const gathered = new Set<string>()
    // A batch is closed before it is sent, so no caller gets state from before it asked.
    const answers = endOfTurn().then(() => {
      if (slot.batch?.keys === gathered) slot.batch = undefined
      return request(network, [...gathered])
    })
    slot.batch = { keys: gathered, answers }
  }
  for (const key of keys) slot.batch.keys.add(key)
  return slot.batch.answers
}

async function request(network: Network, all: readonly string[]): Promise<Map<string, Answered>> {
  const answers = new Map<string, Answered>()
  const requests = Array.from({ length: Math.ceil(all.length / MAX_KEYS_PER_REQUEST) }, (_, i) =>
    all.slice(i * MAX_KEYS_PER_REQUEST, (i + 1) * MAX_KEYS_PER_REQUEST),
  ).map(async (keys) => {
    const { latestLedger, entries } = await ask(network, 'getLedgerEntries', { keys }, reply)
    const found = new Map(entries?.map((entry) => [entry.key, entry]))
    for (const key of keys) answers.set(key, { ledger: latestLedger, entry: found.get(key) })
  })
  await Promise.all(requests)
  return answers
}
