import * as sc from '../../values/to-scval.ts'
import type { Call } from './call.ts'

/** A token's `transfer`. `token` is its contract, and `amount` is in its smallest unit. */
export const transferCall = (token: string, from: string, to: string, amount: bigint): Call => ({
  contract: token,
  method: 'transfer',
  args: [sc.address(from), sc.address(to), sc.i128(amount)],
})
