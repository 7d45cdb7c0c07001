/** Resolves to `undefined` if the work takes longer. The work goes on. */
export function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const timeout = Promise.withResolvers<undefined>()
  const timer = setTimeout(timeout.resolve, ms, undefined)
  return Promise.race([work, timeout.promise]).finally(() => clearTimeout(timer))
}

/** Runs the tasks of one key one after another. */
export function keyedQueue() {
  const tails = new Map<string, Promise<unknown>>()
  return <T>(key: string, task: () => Promise<T>): Promise<T> => {
    const turn = (tails.get(key) ?? Promise.resolve()).then(task)
    const tail: Promise<unknown> = turn
      .catch(() => {})
      .then(() => tails.get(key) === tail && tails.delete(key))
    tails.set(key, tail)
    return turn
  }
}
