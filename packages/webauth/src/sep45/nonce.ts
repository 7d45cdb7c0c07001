// Our nonce carries the time at which its challenge ends. The server's signature covers it, so a
// challenge can be held to the clock although nothing was stored when it was issued.
import { bytesToHex, randomBytes } from '@starlatch/core'

export const newNonce = (expiresAt: number): string => `${expiresAt}-${bytesToHex(randomBytes(16))}`

/** `undefined` for the nonce of another implementation. */
export function nonceExpiry(nonce: string): number | undefined {
  const [, seconds] = /^(\d{10,12})-[0-9a-f]{32}$/.exec(nonce) ?? []
  return seconds === undefined ? undefined : Number(seconds)
}
