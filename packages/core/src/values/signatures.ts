// Signatures, with checks that accept what the contract host accepts. Node's own crypto does the work
// where there is one; browsers take the portable path.
import { ED25519_TORSION_SUBGROUP, ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { bytesToNumberBE, bytesToNumberLE } from '@noble/curves/utils.js'
import { base64urlnopad } from '@scure/base'
import { hexToBytes } from './bytes.ts'

type Verify = (publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array) => boolean

type Signing = (secret: Uint8Array, publicKey: Uint8Array) => (message: Uint8Array) => Uint8Array

interface Backend {
  ed25519: Verify
  p256: Verify
  ed25519Signing: Signing
  /** Signs as an authenticator does: in DER, with an S that may be high. */
  p256Signing: Signing
}

export const portableBackend: Backend = {
  // The library checks the equation up to the cofactor and the host checks it exactly. The two
  // agree on points without torsion.
  ed25519: (key, message, signature) =>
    [key, signature.subarray(0, 32)].every((point) =>
      ed25519.Point.fromBytes(point).isTorsionFree(),
    ) && ed25519.verify(signature, message, key, { zip215: false }),
  p256: (key, message, signature) => p256.verify(signature, message, key),
  ed25519Signing: (seed) => (message) => ed25519.sign(message, seed),
  p256Signing: (secret) => (message) => p256.sign(message, secret, { format: 'der', lowS: false }),
}

export const p256Jwk = (point: Uint8Array) => ({
  kty: 'EC',
  crv: 'P-256',
  x: base64urlnopad.encode(point.subarray(1, 33)),
  y: base64urlnopad.encode(point.subarray(33)),
})

function nativeBackend(crypto: typeof import('node:crypto')): Backend {
  const text = base64urlnopad.encode
  return {
    ed25519(key, message, signature) {
      const jwk = { kty: 'OKP', crv: 'Ed25519', x: text(key) }
      return crypto.verify(null, message, { key: jwk, format: 'jwk' }, signature)
    },
    p256(key, message, signature) {
      const options = { key: p256Jwk(key), format: 'jwk', dsaEncoding: 'ieee-p1363' } as const
      return crypto.verify('sha256', message, options, signature)
    },
    p256Signing(secret, publicKey) {
      const key = crypto.createPrivateKey({
        key: { ...p256Jwk(publicKey), d: text(secret) },
        format: 'jwk',
      })
      return (message) => new Uint8Array(crypto.sign('sha256', message, key))
    },
    ed25519Signing(seed, publicKey) {
      const jwk = { kty: 'OKP', crv: 'Ed25519', d: text(seed), x: text(publicKey) }
      const key = crypto.createPrivateKey({ key: jwk, format: 'jwk' })
      return (message) => new Uint8Array(crypto.sign(null, message, key))
    },
  }
}

const nodeCrypto = globalThis.process?.getBuiltinModule?.('node:crypto')
export const platformBackend = nodeCrypto ? nativeBackend(nodeCrypto) : portableBackend

const yOf = (point: Uint8Array) =>
  ed25519.Point.Fp.create(BigInt.asUintN(255, bytesToNumberLE(point)))
const SMALL_ORDER_YS = new Set(ED25519_TORSION_SUBGROUP.map((point) => yOf(hexToBytes(point))))

export const isUsableEd25519Key = (key: Uint8Array): boolean =>
  key.length === 32 && ed25519.utils.isValidPublicKey(key) && !SMALL_ORDER_YS.has(yOf(key))

/** Strict Ed25519: a key or an R of small order, for which anyone can sign, is refused. */
export function verifyEd25519(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
  backend = platformBackend,
): boolean {
  if (publicKey.length !== 32 || signature.length !== 64) return false
  if ([publicKey, signature.subarray(0, 32)].some((point) => SMALL_ORDER_YS.has(yOf(point)))) {
    return false
  }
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
  if (bytesToNumberBE(signature.subarray(32)) > p256.Point.Fn.ORDER / 2n) return false
  return falseIfThrown(() => backend.p256(publicKey, message, signature))
}

/** Both backends throw on a key that is not on its curve. */
function falseIfThrown(check: () => boolean): boolean {
  try {
    return check()
  } catch {
    return false
  }
}
