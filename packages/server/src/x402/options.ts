import { caip2Name, StarlatchError } from '@starlatch/core'

/** The settings of the x402 facilitator. */
export interface X402Options {
  /** The CAIP-2 name that the network goes by. By default its usual one, such as `stellar:testnet`. */
  readonly network?: string
}

interface Given {
  readonly x402?: boolean | X402Options
  readonly relayer?: object
}

const invalid = (why: string) => new StarlatchError('INVALID_CONFIG', why)

/** Checks the option. Returns the network's name, or `undefined` if the facilitator is off. */
export function x402Network({ x402 = false, relayer }: Given, networkPassphrase: string) {
  if (x402 === false) return undefined
  // Text such as "false" must not turn it on.
  if (x402 !== true && (typeof x402 !== 'object' || x402 === null))
    throw invalid('`x402` is true, false or an object.')
  if (!relayer) throw invalid('`x402` needs `relayer`, which pays the fees of its payments.')
  try {
    return caip2Name(networkPassphrase, x402 === true ? undefined : x402.network)
  } catch (error) {
    throw error instanceof StarlatchError ? invalid(`\`x402.network\`: ${error.message}`) : error
  }
}
