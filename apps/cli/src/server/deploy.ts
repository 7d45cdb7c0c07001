// Works out which steps a deployment still needs on a network, and what they cost. So it can be run again.
import { formatDuration, ledgersIn, StarlatchError, secondsIn } from '@starlatch/core'
import {
  assertSameNetwork,
  awaitRecentState,
  extension,
  type Network,
  networkSettings,
  quoteUpkeep,
  readEntries,
  restoration,
  type Upkeep,
} from '@starlatch/rpc'
import type { Part } from './deployment.ts'

/** One transaction. */
export interface Step {
  readonly name: string
  readonly upkeep: Upkeep
  /** In stroops. It sends nothing, and holds only before any step has been taken. */
  estimate(): Promise<number>
}

/** What an instance with no storage takes, with its key and the record of its life. */
const INSTANCE_BYTES = 160
/** In stroops: about what it costs to create one, besides the rent. */
const CREATION_FEE = 30_000
/** Without some slack, each run would pay for the ledgers since the last. */
const ENOUGH_SHARE = 0.9

/** The steps after which every part is live for `keepSeconds`. */
export async function stepsFor(
  network: Network,
  parts: readonly Part[],
  { deployer, keepSeconds }: { readonly deployer: string; readonly keepSeconds: number },
): Promise<Step[]> {
  await assertSameNetwork(network)
  const settings = await networkSettings(network)
  const { maxEntryTtl, minPersistentTtl: firstLife, rentPerByteLedger } = settings
  const keepLedgers = ledgersIn(keepSeconds, settings)
  if (keepLedgers >= maxEntryTtl) {
    const most = formatDuration(secondsIn(maxEntryTtl, settings))
    throw new StarlatchError(
      'INVALID_DURATION',
      `--keep must be less than ${most} on this network.`,
    )
  }

  // A run that has just ended may not show on every node yet, and its steps would be paid for again.
  await awaitRecentState(network)
  const entries = await readEntries(
    network,
    parts.map(({ key }) => key),
  )
  function ledgersLeft({ key }: Part): number | undefined {
    const liveUntil = entries.get(key)?.liveUntil
    return liveUntil === undefined ? undefined : liveUntil - entries.ledger
  }
  const simulated = (name: string, upkeep: Upkeep): Step => ({
    name,
    upkeep,
    estimate: () => quoteUpkeep(network, deployer, upkeep),
  })

  /** The step that makes a part live, unless it is. */
  function reviving(part: Part): Step | undefined {
    const left = ledgersLeft(part)
    if (left !== undefined)
      return left > 0 ? undefined : simulated(`Restoring ${part.name}`, restoration(part.key))
    const step = simulated(`Creating ${part.name}`, { operation: part.create })
    if (!part.code || (ledgersLeft(part.code) ?? 0) > 0) return step
    // No node can simulate it before its code is there.
    const rent = Math.ceil(INSTANCE_BYTES * rentPerByteLedger * firstLife)
    return { ...step, estimate: async () => CREATION_FEE + rent }
  }

  return parts.flatMap((part) => {
    const first = reviving(part)
    const life = first ? firstLife : (ledgersLeft(part) ?? 0)
    if (life >= keepLedgers * ENOUGH_SHARE) return first ?? []
    const extend = simulated(`Extending ${part.name}`, extension(part.key, keepLedgers))
    if (!first) return extend
    // Nearly all that the first step costs is the rent of that first life.
    const estimate = async () => Math.ceil(((await first.estimate()) * (keepLedgers - life)) / life)
    return [first, { ...extend, estimate }]
  })
}
