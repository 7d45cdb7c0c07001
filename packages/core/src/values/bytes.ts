import { sha256 as portableSha256 } from '@noble/hashes/sha2.js'
import { utf8ToBytes } from '@noble/hashes/utils.js'
import { nodeCrypto } from './node-crypto.ts'
import { remembered } from './remember.ts'

export { bytesToHex, concatBytes, hexToBytes, randomBytes } from '@noble/hashes/utils.js'
export { utf8ToBytes }

export const sha256 = (data: Uint8Array): Uint8Array =>
  nodeCrypto ? new Uint8Array(nodeCrypto.hash('sha256', data, 'buffer')) : portableSha256(data)

/** Orders byte by byte, with a prefix first, as the contract host does. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length)
  for (let i = 0; i < shared; i++) {
    const difference = (a[i] as number) - (b[i] as number)
    if (difference !== 0) return difference
  }
  return a.length - b.length
}

export const equalBytes = (a: Uint8Array, b: Uint8Array): boolean => compareBytes(a, b) === 0

/** What every signature on a network commits to. */
export const networkId = remembered((passphrase) => sha256(utf8ToBytes(passphrase)))
