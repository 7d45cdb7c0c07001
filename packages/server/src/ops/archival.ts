// Restoring a contract's code costs more than a relayer should pay for a call, so its operator must see
// archival coming. The code is large, so its life is read in the background, and seldom. A life only
// grows: an old figure errs on the safe side.
import { readEntries } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import { instanceKeysOf, readSharedEntries } from './shared-entries.ts'
import { startWorker } from './worker.ts'

const REREAD_CODE_MS = 6 * 3_600_000
/** How soon a read that failed is tried again. */
const RETRY_MS = 60_000

export type ArchivalWatch = ReturnType<typeof watchArchival>

export function watchArchival({ client, logger, now }: Context) {
  const keys = instanceKeysOf(client)
  /** The last ledgers in which all the code, and all the instances, were live when the code was read. */
  let known: { code: number; instances: number; at: number } | undefined
  let isExtended = false

  const worker = startWorker('archival', RETRY_MS, logger, async () => {
    if (known && !isExtended && now() < known.at + REREAD_CODE_MS) return false
    const { instances, code } = await readSharedEntries(client)
    known = { code: code.liveUntil, instances: instances.liveUntil, at: now() }
    isExtended = false
    return false
  })

  function onExtended(): void {
    isExtended = true
    void worker.nudge()
  }

  return {
    onExtended,
    /** Resolves once the code has been read for the first time, or that has failed. */
    prepare: worker.nudge,
    stop: worker.stop,
    /** The ledgers until the first contract, or its code, is archived. It reads the instances alone. */
    async ledgersLeft(): Promise<number> {
      const { liveUntil, ledger } = await readEntries(client, keys)
      // `deploy` extends a contract's code along with its instance.
      if (known && liveUntil > known.instances) onExtended()
      return Math.max(0, Math.min(liveUntil, known?.code ?? liveUntil) - ledger)
    },
  }
}
