// When queries read again. They share one timer, so that their reads go out as one request.

/** The waits after a person's last sign of life. The last one repeats: a node's calls are rationed. */
const SLOWING_MS = [5000, 10_000, 20_000]

const SIGNS_OF_LIFE = ['focus', 'visibilitychange', 'pointerdown', 'keydown']

export interface Ticker {
  /** Calls `listener` at each tick, until the function that it returns is called. */
  subscribe(listener: () => void): () => void
}

/** Ticks every `pollMs` while the page is visible. Without `pollMs`, ever less often while it is left alone. */
export function createTicker(pollMs: number | undefined): Ticker {
  if (pollMs !== undefined && !(pollMs > 0)) return { subscribe: () => () => {} }
  const waits = pollMs === undefined ? SLOWING_MS : [pollMs]
  const listeners = new Set<() => void>()
  let timer: ReturnType<typeof setTimeout> | undefined
  let quietTicks = 0
  let lastReadAt = 0

  function schedule() {
    const wait = waits[Math.min(quietTicks, waits.length - 1)] ?? 0
    // The wall clock may have been set back.
    const waited = Math.max(0, Date.now() - lastReadAt)
    clearTimeout(timer)
    timer = setTimeout(tick, Math.max(0, wait - waited))
  }

  function tick() {
    // A hidden page sleeps until it is shown again.
    if (globalThis.document?.hidden) return
    lastReadAt = Date.now()
    quietTicks++
    schedule()
    for (const listener of listeners) listener()
  }

  /** Goes back to the shortest wait. If that has passed, the tick comes at once. */
  function wake() {
    quietTicks = 0
    schedule()
  }

  return {
    subscribe(listener) {
      // The capture phase also sees `visibilitychange`, and events that the page stops.
      for (const sign of SIGNS_OF_LIFE) globalThis.addEventListener?.(sign, wake, true)
      // A query reads as it subscribes. The others keep their turn, however often one comes and goes.
      if (listeners.size === 0) lastReadAt = Date.now()
      listeners.add(listener)
      wake()
      return () => {
        listeners.delete(listener)
        if (listeners.size > 0) return
        clearTimeout(timer)
        for (const sign of SIGNS_OF_LIFE) globalThis.removeEventListener?.(sign, wake, true)
      }
    },
  }
}
