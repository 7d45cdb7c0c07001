import { StarlatchError } from '@starlatch/core'

const MAX_REMEMBERED = 10_000

/** Gives a repeated request the first one's result. A request that was refused may be tried again. */
export function requestLog<Result extends { repeated: boolean }>() {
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
    if (seen.size > MAX_REMEMBERED) seen.delete(seen.keys().next().value ?? '')
    result.catch(() => seen.delete(id))
    return result
  }
}
