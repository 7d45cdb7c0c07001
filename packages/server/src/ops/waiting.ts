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
