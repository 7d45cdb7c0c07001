import { quote, StarlatchError } from '../errors.ts'
import { trimPasted } from './text.ts'

/** A decimal string in the token's units, such as `'6.5'`, or a `bigint` of its smallest unit. */
export type Amount = string | bigint

/** The largest amount that a token can hold. */
export const MAX_I128 = 2n ** 127n - 1n

/** Converts an amount to the token's smallest unit. It never rounds. */
export function parseAmount(amount: Amount, decimals: number): bigint {
  const units = typeof amount === 'bigint' ? amount : parseDecimal(amount, decimals)
  if (units < 0n) throw invalid('An amount cannot be negative.')
  if (units > MAX_I128) throw invalid('The amount is larger than any token can hold.')
  return units
}

/** Each of these could be read in two ways, or hides what was meant, so none is guessed at. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/,/, 'A comma could mean thousands or decimals: write it like 1234.5.'],
  [/\p{Cf}/u, 'It has an invisible character: type it anew.'],
  [/(?![0-9])\p{N}/u, 'Write it with the digits 0 to 9, like 1234.5.'],
  [/\d[\s'’_]\d|\.\d+\./, 'Leave out the marks between thousands: write it like 1234.5.'],
  [/\p{Sc}|\p{L}$|^\p{L}/u, "Give the digits alone, in the token's units, with no name or sign."],
]

function parseDecimal(amount: unknown, decimals: number): bigint {
  // Left out, they would count as 0, and "5" would be five of the smallest unit.
  if (!Number.isInteger(decimals) || decimals < 0)
    throw new StarlatchError('INVALID_INPUT', "An amount needs its token's `decimals`.")
  if (typeof amount !== 'string') {
    throw invalid(
      `Give the amount as a string such as "6.5" or a bigint, not ${amount === null ? 'null' : `of type ${typeof amount}`}.`,
    )
  }
  const text = trimPasted(amount)
  const [, whole = '', fraction = ''] = /^(-?\d{0,60})(?:\.(\d{0,60}))?$/.exec(text) ?? []
  if (!/\d/.test(whole + fraction)) {
    const [, hint = 'Write digits with at most one point, like 1234.5.'] =
      SLIPS.find(([slip]) => slip.test(text.slice(0, 200))) ?? []
    throw invalid(`${quote(amount)} is not an amount. ${hint}`)
  }
  if (/[1-9]/.test(fraction.slice(decimals))) {
    throw invalid(`${quote(text)} has more than the token's ${decimals} decimal places.`)
  }
  return BigInt(`${whole || '0'}${fraction.slice(0, decimals).padEnd(decimals, '0')}`)
}

/** The shortest decimal string for an amount in the token's smallest unit. */
export function formatAmount(units: bigint, decimals: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, '0')
  const point = digits.length - decimals
  // Without the look back, the search would start again at each zero of a run.
  const fraction = digits.slice(point).replace(/(?<!0)0+$/, '')
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`
}

const invalid = (message: string) => new StarlatchError('INVALID_AMOUNT', message)
