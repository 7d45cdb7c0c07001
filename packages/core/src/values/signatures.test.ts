import { p256 } from '@noble/curves/nist.js'
import { testKey } from '@starlatch/testing'
import { describe, expect, test } from 'vitest'
import { platformBackend, portableBackend, verifyEd25519, verifyP256 } from './signatures.ts'

const message = new Uint8Array(32).fill(7)

describe.each([
  ['native', platformBackend],
  ['portable', portableBackend],
])('the %s backend', (_, backend) => {
  test('takes an Ed25519 signature of this message only', async () => {
    const key = testKey()
    const signature = await key.sign(message)
    expect(verifyEd25519(key.keyData, message, signature, backend)).toBe(true)
    expect(verifyEd25519(key.keyData, message.toReversed().fill(8), signature, backend)).toBe(false)
  })

  test('refuses the identity key, for which anyone can sign', () => {
    const identity = Uint8Array.of(1, ...new Uint8Array(31))
    expect(
      verifyEd25519(identity, message, Uint8Array.of(...identity, ...new Uint8Array(32)), backend),
    ).toBe(false)
  })

  test('takes a P-256 signature with a low S, and not its twin or a key off the curve', () => {
    const secret = p256.utils.randomSecretKey()
    const key = p256.getPublicKey(secret, false)
    const low = p256.Signature.fromBytes(p256.sign(message, secret))
    const high = new p256.Signature(low.r, p256.Point.Fn.neg(low.s))
    expect(verifyP256(key, message, low.toBytes(), backend)).toBe(true)
    expect(verifyP256(key, message, high.toBytes(), backend)).toBe(false)
    expect(verifyP256(key.with(64, key[64] ^ 1), message, low.toBytes(), backend)).toBe(false)
  })
})
