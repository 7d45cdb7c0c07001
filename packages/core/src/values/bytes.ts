import { sha256 as portableSha256 } from '@noble/hashes/sha2.js'
import { bytesToHex as portableHex, utf8ToBytes } from '@noble/hashes/utils.js'
import { NodeBuffer, nodeCrypto } from './node-crypto.ts'
import { remembered } from './remember.ts'

export { concatBytes, hexToBytes, randomBytes } from '@noble/hashes/utils.js'
export { utf8ToBytes }

/** In lower case. */
export const bytesToHex = (bytes: Uint8Array): string =>
  NodeBuffer && bytes instanceof Uint8Array
    ? NodeBuffer.from(bytes).toString('hex')
    : portableHex(bytes)

/** The 32 bytes of SHA-256. */
export function sha256(data: Uint8Array): Uint8Array {
  if (!nodeCrypto) return portableSha256(data)
  // Node gives text, here with a character for each byte, in half the time of a buffer.
  const text = nodeCrypto.hash('sha256', data, 'binary')
  const digest = new Uint8Array(32)
  for (let i = 0; i < 32; i++) digest[i] = text.charCodeAt(i)
  return digest
}

/**
 * Room for bytes that are public and short-lived, all of which the caller must write. On Node it is
 * a part of a shared block, since memory of its own costs more than hashing it.
 */
export const scratchBytes = (length: number): Uint8Array =>
  NodeBuffer?.allocUnsafe(length) ?? new Uint8Array(length)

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
