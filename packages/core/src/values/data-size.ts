/** A grant is 4 levels deep. Code that recurses runs out of stack at some thousands. */
const MAX_DEPTH = 64

/** More than fit in the network's largest transaction. */
const MAX_VALUES = 50_000

/**
 * What makes parsed JSON or TOML too much to work on, as the end of a sentence, or `undefined`.
 * It does not recurse, so it comes before any code that does.
 */
export function sizeFault(data: unknown): string | undefined {
  let level = [data]
  let count = 0
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} levels deep`
    level = level.flatMap((value) =>
      typeof value === 'object' && value ? Object.values(value) : [],
    )
    count += level.length
    if (count > MAX_VALUES) return `has more than ${MAX_VALUES} values`
  }
  return undefined
}
