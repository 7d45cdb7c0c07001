// Signatures, with checks that accept what the contract host accepts. Node's own crypto does the work
// where there is one; browsers take the portable path.
import type { KeyObject } from 'node:crypto'
import { ED25519_TORSION_SUBGROUP, ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { numberToBytesLE } from '@noble/curves/utils.js'
import { base64Text, base64UrlText } from './base64.ts'
import { bytesToHex, hexToBytes } from './bytes.ts'
import { nodeCrypto } from './node-crypto.ts'
import { derSignature, hasLowS } from './p256-signature.ts'

type Verify = (publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array) => boolean

type Sign = (message: Uint8Array) => Uint8Array

interface Backend {
  ed25519: Verify
  /** All of `verifyEd25519`, with the work on another thread where there is one. */
  verifyEd25519Aside(...checked: Parameters<Verify>): Promise<boolean>
  p256: Verify
  ed25519Pair(seed: Uint8Array): { publicKey: Uint8Array; sign: Sign }
  /** Signs as an authenticator does: in DER, with an S that may be high. */
  p256Signing(secret: Uint8Array, publicKey: Uint8Array): Sign
}

export const portableBackend: Backend = {
  // The library checks the equation up to the cofactor and the host checks it exactly. The two
  // agree on points without torsion.
  ed25519: (key, message, signature) =>
    [key, signature.subarray(0, 32)].every((point) =>
      ed25519.Point.fromBytes(point).isTorsionFree(),
    ) && ed25519.verify(signature, message, key, { zip215: false }),
  verifyEd25519Aside: async (...checked) => verifyEd25519(...checked, portableBackend),
  p256: (key, message, signature) => p256.verify(signature, message, key),
  ed25519Pair: (seed) => ({
    publicKey: ed25519.getPublicKey(seed),
    sign: (message) => ed25519.sign(message, seed),
  }),
  p256Signing: (secret) => (message) => p256.sign(message, secret, { format: 'der', lowS: false }),
}

export const p256Jwk = (point: Uint8Array) => ({
  kty: 'EC',
  crv: 'P-256',
  x: base64UrlText.encode(point.subarray(1, 33)),
  y: base64UrlText.encode(point.subarray(33)),
})

/** What comes before a key's bytes in its SubjectPublicKeyInfo (RFC 8410 and RFC 5480), in base64. */
const ED25519_SPKI = 'MCowBQYDK2VwAyEA'
const P256_SPKI = 'MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE'
/** What comes before a seed in its PKCS #8 form (RFC 8410). */
const ED25519_PKCS8 = '302e020100300506032b657004220420'
const MAX_IMPORTED_KEYS = 1024

function nativeBackend(crypto: typeof import('node:crypto')): Backend {
  /** Three bytes of each key that has been seen. Most never come again, and a key object costs extra. */
  const seen = new Set<number>()
  const imported = new Map<string, KeyObject>()

  /** A wrong yes only has a key imported sooner. */
  function isLikelyBack(key: Uint8Array): boolean {
    const tag = ((key[0] ?? 0) << 16) | ((key[1] ?? 0) << 8) | (key[2] ?? 0)
    if (seen.has(tag)) return true
    if (seen.size === MAX_IMPORTED_KEYS) seen.clear()
    seen.add(tag)
    return false
  }

  // Node takes PEM and a bare key object much faster than a JWK or any other object of options.
  function keyOf(prefix: string, bytes: Uint8Array): KeyObject | string {
    const spki = prefix + base64Text.encode(bytes)
    const pem = `-----BEGIN PUBLIC KEY-----\n${spki}\n-----END PUBLIC KEY-----`
    if (!isLikelyBack(bytes)) return pem
    const known = imported.get(spki)
    if (known) return known
    const key = crypto.createPublicKey(pem)
    if (imported.size === MAX_IMPORTED_KEYS) imported.clear()
    imported.set(spki, key)
    return key
  }
  return {
    ed25519: (key, message, signature) =>
      crypto.verify(null, message, keyOf(ED25519_SPKI, key), signature),
    async verifyEd25519Aside(key, message, signature) {
      if (!isStrictEd25519(key, signature)) return false
      const verdict = new Promise<boolean>((resolve, reject) =>
        crypto.verify(null, message, keyOf(ED25519_SPKI, key), signature, (error, isValid) =>
          error ? reject(error) : resolve(isValid),
        ),
      )
      return verdict.catch(() => false)
    },
    p256: (key, message, signature) =>
      crypto.verify('sha256', message, keyOf(P256_SPKI, key.slice(1)), derSignature(signature)),
    p256Signing(secret, publicKey) {
      const key = crypto.createPrivateKey({
        key: { ...p256Jwk(publicKey), d: base64UrlText.encode(secret) },
        format: 'jwk',
      })
      return (message) => new Uint8Array(crypto.sign('sha256', message, key))
    },
    ed25519Pair(seed) {
      const key = crypto.createPrivateKey({
        key: ED25519_PKCS8 + bytesToHex(seed),
        encoding: 'hex',
        format: 'der',
        type: 'pkcs8',
      })
      return {
        publicKey: base64UrlText.decode(key.export({ format: 'jwk' }).x ?? ''),
        sign: (message) => new Uint8Array(crypto.sign(null, message, key)),
      }
    },
  }
}

export const platformBackend = nodeCrypto ? nativeBackend(nodeCrypto) : portableBackend

/** The y of each point of small order. A y of 0 or 1 can also be written with the field's prime added. */
const SMALL_ORDER_YS = [
  ...ED25519_TORSION_SUBGROUP.map(hexToBytes),
  ...[0n, 1n].map((y) => numberToBytesLE(ed25519.Point.Fp.ORDER + y, 32)),
]

/** Of the point in the first 32 bytes. Their last bit is the sign of x, which does not change the order. */
const hasSmallOrder = (bytes: Uint8Array) =>
  SMALL_ORDER_YS.some((y) =>
    y.every((byte, i) => ((byte ^ (bytes[i] as number)) & (i === 31 ? 0x7f : 0xff)) === 0),
  )

export const isUsableEd25519Key = (key: Uint8Array): boolean =>
  key.length === 32 && ed25519.utils.isValidPublicKey(key) && !hasSmallOrder(key)

const isStrictEd25519 = (publicKey: Uint8Array, signature: Uint8Array) =>
  publicKey.length === 32 &&
  signature.length === 64 &&
  !hasSmallOrder(publicKey) &&
  !hasSmallOrder(signature)

/** Strict Ed25519: a key or an R of small order, for which anyone can sign, is refused. */
export function verifyEd25519(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
  backend = platformBackend,
): boolean {
  if (!isStrictEd25519(publicKey, signature)) return false
  return falseIfThrown(() => backend.ed25519(publicKey, message, signature))
}

/** ECDSA over SHA-256 of `message`, with an uncompressed key and 64 bytes of R and a low S. */
export function verifyP256(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
  backend = platformBackend,
): boolean {
  if (publicKey.length !== 65 || publicKey[0] !== 4 || signature.length !== 64) return false
  return hasLowS(signature) && falseIfThrown(() => backend.p256(publicKey, message, signature))
}

/** Both backends throw on a key that is not on its curve. */
function falseIfThrown(check: () => boolean): boolean {
  try {
    return check()
  } catch {
    return false
  }
}
