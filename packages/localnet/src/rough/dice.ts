// Chance that a seed decides.
import { sha256, utf8ToBytes } from '@starlatch/core'

/** A number from 0 up to 1 that depends on its arguments alone. */
export function roll(seed: number, ...labels: (string | number)[]): number {
  const hash = sha256(utf8ToBytes([seed, ...labels].join(' ')))
  return new DataView(hash.buffer, hash.byteOffset).getUint32(0) / 2 ** 32
}

/** A series of rolls. Each purpose has its own, so that turning one condition on changes no other. */
export function dice(seed: number, purpose: string): () => number {
  let count = 0
  return () => roll(seed, purpose, count++)
}
