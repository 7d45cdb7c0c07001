import { createHash } from 'node:crypto'

/** A seeded source of choices, so that a failing case can be run again. */
export function seeded(seed) {
  let counter = 0
  const bytes = () => new Uint8Array(createHash('sha256').update(`${seed}/${counter++}`).digest())
  const int = (below) => Buffer.from(bytes()).readUInt32BE() % below
  const chance = (odds) => int(1000) < odds * 1000
  const pick = (items) => items[int(items.length)]
  return {
    bytes,
    int,
    chance,
    pick,
    some: (items, odds = 0.5) => items.filter(() => chance(odds)),
    /** Between 1 and `most` different items. */
    few: (items, most) => [...new Set(Array.from({ length: 1 + int(most) }, () => pick(items)))],
  }
}
