// What a person is told between signing and the outcome. On a busy network that can be a minute.
import type { Client } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { useEffect, useState, useSyncExternalStore } from 'react'

/** Three ledgers. */
const USUAL_WAIT_MS = 15_000

let onTheWay = 0
let isInDoubt = false
const changes = new EventTarget()

function count(change: number) {
  onTheWay += change
  changes.dispatchEvent(new Event('change'))
}

function subscribe(listener: () => void) {
  changes.addEventListener('change', listener)
  return () => changes.removeEventListener('change', listener)
}

/** The same client, which tells this module of each signed call that it sends. */
export const watchingSends = (client: Client): Client => ({
  ...client,
  async submit(...args) {
    isInDoubt = false
    count(1)
    try {
      return await client.submit(...args)
    } catch (error) {
      isInDoubt ||= error instanceof StarlatchError && error.code === 'TRANSACTION_UNCONFIRMED'
      throw error
    } finally {
      count(-1)
    }
  },
})

/** For the next review: whoever repeats a request that is still open may pay twice. */
export const openRequestWarnings = (): string[] =>
  isInDoubt || onTheWay > 0
    ? [
        'An earlier request is not confirmed, and may still go through. If this one repeats it, both may.',
      ]
    : []

export function SendingNotice() {
  const isSending = useSyncExternalStore(subscribe, () => onTheWay > 0)
  const [isSlow, setSlow] = useState(false)
  useEffect(() => {
    setSlow(false)
    const timer = isSending ? setTimeout(setSlow, USUAL_WAIT_MS, true) : undefined
    return () => clearTimeout(timer)
  }, [isSending])
  return (
    <div aria-live="polite" className="sending">
      {isSending && (
        <p className={isSlow ? 'notice warning' : 'notice'}>
          {isSlow
            ? 'The network is slow to confirm. Keep this page open, and do not send it again.'
            : 'Signed. Waiting for the network to confirm…'}
        </p>
      )}
    </div>
  )
}
