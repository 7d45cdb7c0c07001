import { StarlatchError } from '@starlatch/core'

interface Keeping<Result> {
  /** How many requests it remembers. */
  readonly most?: number
  /** Whether a result stands. After any other, the request may be tried again. */
  isFinal?(result: Result): boolean
}

/** Gives a repeated request the first one's result. A request that was refused may be tried again. */
export function requestLog<Result extends { repeated: boolean }>({
  most = 10_000,
  isFinal = () => true,
}: Keeping<Result> = {}) {
  const seen = new Map<string, { request: string; result: Promise<Result> }>()
  return async (id: string, request: string, run: () => Promise<Result>): Promise<Result> => {
    const earlier = seen.get(id)
    if (earlier && earlier.request !== request) {
      throw new StarlatchError(
        'REQUEST_ID_REUSED',
        'That requestId was used for a different call. Nothing was sent.',
      )
    }
    if (earlier) return { ...(await earlier.result), repeated: true }
    const result = run()
    seen.set(id, { request, result })
    if (seen.size > most) seen.delete(seen.keys().next().value ?? '')
    result.then(
      (value) => isFinal(value) || seen.delete(id),
      () => seen.delete(id),
    )
    return result
  }
}
