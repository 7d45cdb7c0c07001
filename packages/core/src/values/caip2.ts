// The names that Stellar's networks go by across chains (CAIP-2), as x402 uses them.
import { quote, StarlatchError } from '../errors.ts'
import { trimPasted } from './text.ts'

const PUBNET = 'stellar:pubnet'

const NAMES: Readonly<Record<string, string>> = {
  'Public Global Stellar Network ; September 2015': PUBNET,
  'Test SDF Network ; September 2015': 'stellar:testnet',
  'Standalone Network ; February 2017': 'stellar:localnet',
}

/** The name of the network with this passphrase: `given`, or else its usual one. */
export function caip2Name(networkPassphrase: string, given?: string): `stellar:${string}` {
  const usual = Object.hasOwn(NAMES, networkPassphrase) ? NAMES[networkPassphrase] : undefined
  const name = given === undefined ? usual : trimPasted(String(given)).toLowerCase()
  if (!name || !/^stellar:[\w-]{1,32}$/.test(name)) {
    const fault = given === undefined ? 'This network has no usual name' : `${quote(given)} is none`
    throw new StarlatchError(
      'INVALID_INPUT',
      `x402 needs the network's CAIP-2 name, such as "stellar:testnet". ${fault}.`,
    )
  }
  // Real money must never pass for test money, nor test money for real.
  if ((name === PUBNET) !== (usual === PUBNET)) {
    throw new StarlatchError(
      'WRONG_NETWORK',
      `Network ${quote(networkPassphrase)} cannot go by ${quote(name)}: ${PUBNET} is the public network's name, and its only one.`,
    )
  }
  return name as `stellar:${string}`
}
