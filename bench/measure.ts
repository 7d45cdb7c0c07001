// How the benchmarks time things, and the shape of what they report.

export interface Result {
  readonly work: string
  readonly ours: string
  readonly peer: string
  /** The ratio or the figure that the target is about. */
  readonly result: string
  /** Absent for a row that is only there for comparison. */
  readonly target?: { readonly text: string; readonly met: boolean }
}

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN

export const duration = (ms: number): string =>
  ms < 1 ? `${(ms * 1000).toFixed(0)} µs` : `${ms.toFixed(ms < 100 ? 2 : 0)} ms`

/** The milliseconds that one call takes, on average over `count` in a row. */
export async function timed(count: number, work: () => unknown): Promise<number> {
  const started = performance.now()
  for (let i = 0; i < count; i++) await work()
  return (performance.now() - started) / count
}

/**
 * Takes each side's measure in turns, so that whatever else the machine does falls on all alike.
 * Returns the medians. The first fifth of the turns only warm up.
 */
export async function inTurns<Side extends string>(
  turns: number,
  sides: Record<Side, () => Promise<number>>,
): Promise<Record<Side, number>> {
  const all = Object.entries<() => Promise<number>>(sides).map(([name, take]) => ({
    name,
    take,
    samples: [] as number[],
  }))
  for (let turn = -Math.ceil(turns / 5); turn < turns; turn++) {
    for (const { take, samples } of turn % 2 ? all : all.toReversed()) {
      const sample = await take()
      if (turn >= 0) samples.push(sample)
    }
  }
  return Object.fromEntries(all.map(({ name, samples }) => [name, median(samples)])) as Record<
    Side,
    number
  >
}

interface Pair {
  readonly ours: number
  readonly peer: number
}

export const faster = (work: string, { ours, peer }: Pair, times?: number): Result => ({
  work,
  ours: duration(ours),
  peer: duration(peer),
  result: `${(peer / ours).toFixed(1)}× as fast`,
  target: times === undefined ? undefined : { text: `${times}×`, met: peer / ours >= times },
})

export const within = (
  work: string,
  { ours, peer }: Pair,
  times: number | undefined,
  show = duration,
): Result => ({
  work,
  ours: show(ours),
  peer: show(peer),
  result: `${(ours / peer).toFixed(2)}× as much`,
  target: times === undefined ? undefined : { text: `≤ ${times}×`, met: ours / peer <= times },
})

/** Hands out the items one after another, and starts over at the end. */
export function cycle<T>(items: readonly T[]): () => T {
  let next = 0
  return () => items[next++ % items.length] as T
}

export const times = <T>(count: number, make: () => T | Promise<T>): Promise<T[]> =>
  Array.fromAsync({ length: count }, make)
