// What the readers of JSON and TOML do alike with the values that they have parsed.
import { formatAmount, StarlatchError, sizeFault } from '@starlatch/core'

/** Refuses data that is too deep or has too many values, before anything walks through it. */
export function assertSmall(data: unknown, label: string): void {
  const excess = sizeFault(data)
  if (excess) throw new StarlatchError('TOO_LARGE', `${label} ${excess}.`)
}

/**
 * A number without its exponent or trailing zeros, by moving digits: `1.50e3` is `1500`. One with
 * more digits than any amount has stays as it was written, for its field's reader to refuse.
 */
export function decimalText(source: string): string {
  const [, digits, fraction = '', exponent = '0'] =
    /^(-?\d{1,100})(?:\.(\d{1,100}))?(?:e([+-]?\d{1,2}))?$/i.exec(source) ?? []
  if (digits === undefined) return source
  const places = fraction.length - Number(exponent)
  const scale = 10n ** BigInt(Math.max(0, -places))
  return formatAmount(BigInt(digits + fraction) * scale, Math.max(0, places))
}
