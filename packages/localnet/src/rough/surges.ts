import { BASE_FEE, CALM, type Price } from '../chain/market.ts'
import { roll } from './dice.ts'

const SHORTEST_LEDGERS = 4
export const LONGEST_SURGE_LEDGERS = 12

/** The price of each ledger, with one surge somewhere in every `every` ledgers. */
export const seededSurges =
  (seed: number, every: number) =>
  (ledger: number): Price => {
    const period = Math.floor(ledger / every)
    const draw = (what: string) => roll(seed, 'surge', period, what)
    const length =
      SHORTEST_LEDGERS + Math.floor(draw('length') * (LONGEST_SURGE_LEDGERS - SHORTEST_LEDGERS + 1))
    const first = period * every + Math.floor(draw('start') * (every - length + 1))
    if (ledger < first || ledger >= first + length) return CALM

    // From 10 to 1,000 times the base fee, and as often below 100 times as above.
    const fee = Math.round(BASE_FEE * 10 ** (1 + 2 * draw('fee')))
    // A queue holds more than a ledger does, so the fee that a refusal asks for may still be too low.
    const queueFees = [BASE_FEE, Math.round(fee / 2), fee]
    return { fee, queueFee: queueFees[Math.floor(draw('queue') * queueFees.length)] ?? fee }
  }
