// Weighs an envelope's signatures as Stellar Core does.
import { equalBytes, sha256, verifyEd25519 } from '@starlatch/core'
import { toAccountId } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Signed } from '../chain/submission.ts'

/** The byte of an account's thresholds that holds each. */
export const LEVELS = { low: 1, medium: 2, high: 3 } as const

export type Level = keyof typeof LEVELS

export function signatureChecker({ hash, signatures }: Signed<unknown>) {
  const unused = new Set(signatures)

  function isBy(key: xdr.SignerKey, { hint, signature }: xdr.DecoratedSignature): boolean {
    switch (key.type) {
      case 'signerKeyTypeEd25519':
        return (
          equalBytes(hint.value, key.ed25519.value.subarray(-4)) &&
          verifyEd25519(key.ed25519.value, hash, signature.value)
        )
      case 'signerKeyTypeHashX':
        return (
          equalBytes(hint.value, key.hashX.value.subarray(-4)) &&
          equalBytes(sha256(signature.value), key.hashX.value)
        )
      case 'signerKeyTypeEd25519SignedPayload': {
        const { ed25519, payload } = key.ed25519SignedPayload
        const expected = ed25519.value
          .slice(-4)
          .map((byte, i) => byte ^ (payload.subarray(-4)[i] ?? 0))
        return (
          equalBytes(hint.value, expected) && verifyEd25519(ed25519.value, payload, signature.value)
        )
      }
      case 'signerKeyTypePreAuthTx':
        return false
    }
  }

  /** It stops at the threshold, so a signature beyond that stays unused. */
  function reaches(
    signers: readonly { key: xdr.SignerKey; weight: number }[],
    threshold: number,
  ): boolean {
    const left = new Set(signers.filter(({ weight }) => weight > 0))
    let total = signers.reduce(
      (sum, { key, weight }) => sum + (preAuthorizes(key, hash) ? weight : 0),
      0,
    )
    const isEnough = () => total > 0 && total >= threshold
    for (const signature of signatures) {
      const signer = isEnough() ? undefined : [...left].find(({ key }) => isBy(key, signature))
      if (!signer) continue
      left.delete(signer)
      unused.delete(signature)
      total += signer.weight
    }
    return isEnough()
  }

  return {
    hasSigner: (key: xdr.SignerKey) => reaches([{ key, weight: 1 }], 1),
    /** An account that an earlier operation will create signs with its master key. */
    authorizes(address: string, account: xdr.AccountEntry | undefined, level: Level): boolean {
      const thresholds = account?.thresholds.value ?? Uint8Array.of(1, 0, 0, 0)
      const master = {
        key: xdr.SignerKey.signerKeyTypeEd25519(toAccountId(address).ed25519),
        weight: thresholds[0] ?? 0,
      }
      return reaches([master, ...(account?.signers ?? [])], thresholds[LEVELS[level]] ?? 0)
    },
    allUsed: () => unused.size === 0,
  }
}

export const preAuthorizes = (key: xdr.SignerKey, hash: Uint8Array): boolean =>
  key.type === 'signerKeyTypePreAuthTx' && equalBytes(key.preAuthTx.value, hash)
