// What a person is told between signing and the outcome. On a busy network that can be a minute.

import type { Client } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { useEffect, useState, useSyncExternalStore } from 'react'
import { Problem } from './ui/states.tsx'

/** Three ledgers. */
const USUAL_WAIT_MS = 15_000

let onTheWay = 0
let isInDoubt = false
/** The error of a call whose screen has been left, and so cannot show it. */
let missed: Error | undefined
const changes = new EventTarget()

const announce = () => changes.dispatchEvent(new Event('change'))

function dismiss() {
  missed = undefined
  announce()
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
    const screen = location.hash
    onTheWay++
    announce()
    try {
      return await client.submit(...args)
    } catch (error) {
      isInDoubt ||= error instanceof StarlatchError && error.code === 'TRANSACTION_UNCONFIRMED'
      if (location.hash !== screen) missed = error as Error
      throw error
    } finally {
      onTheWay--
      announce()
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
  const error = useSyncExternalStore(subscribe, () => missed)
  const [isSlow, setSlow] = useState(false)
  useEffect(() => {
    setSlow(false)
    const timer = isSending ? setTimeout(setSlow, USUAL_WAIT_MS, true) : undefined
    return () => clearTimeout(timer)
  }, [isSending])
  return (
    <div aria-live="polite" className="sending">
      {error && (
        <div className="card">
          <strong>About what you sent a moment ago</strong>
          <Problem error={error} />
          <button type="button" onClick={dismiss}>
            Close
          </button>
        </div>
      )}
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
