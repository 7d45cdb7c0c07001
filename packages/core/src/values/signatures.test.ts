import { ED25519_TORSION_SUBGROUP, ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { bytesToNumberLE, hexToBytes, numberToBytesLE } from '@noble/curves/utils.js'
import { testKey } from '@starlatch/testing'
import { Keypair } from '@stellar/stellar-sdk'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { compactSignature, derSignature } from './p256-signature.ts'
import { platformBackend, portableBackend, verifyEd25519, verifyP256 } from './signatures.ts'

const message = new Uint8Array(32).fill(7)

describe.each([
  ['native', platformBackend],
  ['portable', portableBackend],
])('the %s backend', (_, backend) => {
  test('makes the key and the signature that the SDK makes from a seed', () => {
    const keypair = Keypair.random()
    const { publicKey, sign } = backend.ed25519Pair(keypair.rawSecretKey())
    expect([publicKey, sign(message)]).toEqual(
      [keypair.rawPublicKey(), keypair.sign(message)].map((bytes) => new Uint8Array(bytes)),
    )
  })

  test('takes an Ed25519 signature of this message only', async () => {
    const key = testKey()
    const signature = await key.sign(message)
    // A key takes another path on its first, its second and its later uses.
    for (let uses = 0; uses < 3; uses++) {
      expect(verifyEd25519(key.keyData, message, signature, backend)).toBe(true)
      expect(verifyEd25519(key.keyData, message.with(0, 8), signature, backend)).toBe(false)
    }
  })

  test('gives the same verdicts on another thread', async () => {
    const key = testKey()
    const signature = await key.sign(message)
    const identity = Uint8Array.of(1, ...new Uint8Array(31))
    const verdicts = await Promise.all([
      backend.verifyEd25519Aside(key.keyData, message, signature),
      backend.verifyEd25519Aside(key.keyData, message.with(0, 8), signature),
      backend.verifyEd25519Aside(key.keyData, message, signature.slice(1)),
      backend.verifyEd25519Aside(
        identity,
        message,
        Uint8Array.of(...identity, ...new Uint8Array(32)),
      ),
    ])
    expect(verdicts).toEqual([true, false, false, false])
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

test('no way of writing a point of small order passes, as the key or as R', () => {
  const credulous = { ed25519: () => true }
  const { ORDER } = ed25519.Point.Fp
  const ys = ED25519_TORSION_SUBGROUP.map((hex) => bytesToNumberLE(hexToBytes(hex)) % 2n ** 255n)
  const points = [...ys, ...ys.map((y) => y + ORDER).filter((y) => y < 2n ** 255n)]
    .flatMap((y) => [y, y + 2n ** 255n])
    .map((value) => numberToBytesLE(value, 32))
  const sound = testKey().keyData
  const passes = (key, r) => verifyEd25519(key, message, Uint8Array.of(...r, ...sound), credulous)
  expect(points.filter((point) => passes(point, sound) || passes(sound, point))).toEqual([])
  expect([points.length, passes(sound, sound)]).toEqual([22, true])
})

test("a P-256 signature's two forms are those of the curve library, however short its integers", () => {
  const { ORDER } = p256.Point.Fn
  const scalar = fc.oneof(
    fc.constantFrom(1n, ORDER / 2n, ORDER / 2n + 1n, ORDER - 1n),
    fc
      .tuple(fc.bigInt(1n, ORDER - 1n), fc.bigInt(0n, 255n))
      .map(([value, shift]) => value >> shift || 1n),
  )
  const agrees = fc.property(scalar, scalar, (r, s) => {
    const signature = new p256.Signature(r, s)
    const low = new p256.Signature(r, s > ORDER / 2n ? ORDER - s : s).toBytes()
    expect(Uint8Array.from(derSignature(signature.toBytes()))).toEqual(signature.toBytes('der'))
    expect(compactSignature(signature.toBytes('der'))).toEqual(low)
    expect(compactSignature(signature.toBytes())).toEqual(low)
  })
  fc.assert(agrees, { seed: 1, numRuns: 500 })
})

test.each([0n, p256.Point.Fn.ORDER])('%s is no R or S of a P-256 signature', (value) => {
  const [bad, good] = [value, 5n].map((n) => numberToBytesLE(n, 32).toReversed())
  const secret = p256.utils.randomSecretKey()
  for (const bytes of [Uint8Array.of(...bad, ...good), Uint8Array.of(...good, ...bad)]) {
    expect(compactSignature(bytes)).toBe(undefined)
    expect(verifyP256(p256.getPublicKey(secret, false), message, bytes)).toBe(false)
  }
})
