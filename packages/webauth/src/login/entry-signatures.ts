// Signs one entry of a SEP-45 challenge.
import {
  asEd25519Signer,
  asSigner,
  classicSignature,
  type Entry,
  entryFromXdr,
  equalBytes,
  heldSigners,
  type KeySignature,
  keySignature,
  type LedgerMoment,
  parseAddress,
  planEntries,
  read,
  readXdr,
  StarlatchError,
  sc,
  signaturePreimage,
  signEntries,
  xdrBytes,
} from '@starlatch/core'
import { confirmingAbsence, type Network, readSnapshot } from '@starlatch/rpc'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { LoginOptions, Signatories } from './options.ts'
import { askWallet, type Wallet, walletRefused } from './wallet.ts'

/** Returns the forms in which the account may take its signature, the likeliest first. Each is its entry, then its delegates'. */
export async function signAccountEntry(
  network: Network,
  entry: Entry,
  ledger: LedgerMoment,
  options: LoginOptions,
): Promise<Entry[][]> {
  const withKeys = async () =>
    (await signWithKeys(entry, options, network.networkPassphrase)).map((form) => [form])
  if (options.wallet) return withKeys()
  const signers = (options.signers ?? []).map((key) => asSigner(key))
  const { ruleId } = options
  // The account, or the key's rule, may have been made a moment ago.
  const snapshot = await confirmingAbsence(network, async () => {
    const found = await readSnapshot(network, entry.address)
    const held = heldSigners(found, signers).map(({ listed }) => listed)
    if (found.code !== 'unknown') planEntries([entry], { snapshot: found, held, ledger, ruleId })
    return found
  })
  if (snapshot.code === 'unknown') return withKeys()
  return [await signEntries([entry], { snapshot, signers, ledger, ruleId })]
}

/**
 * A contract is free to choose the form of its signature. Those that check Ed25519 keys mostly take
 * a classic account's form, or one bare signature, and a simulation tells which without a prompt.
 */
export async function signWithKeys(
  entry: Entry,
  { signers = [], wallet }: Signatories,
  networkPassphrase: string,
): Promise<Entry[]> {
  const signatures: KeySignature[] = []
  for (const key of signers) {
    if (typeof key !== 'string' && key.scheme !== 'ed25519') {
      throw new StarlatchError(
        'UNKNOWN_CODE',
        `Starlatch does not know how ${entry.address} takes a ${key.scheme} signature. Use its own wallet.`,
      )
    }
    signatures.push(await keySignature(asEd25519Signer(key, 'A signer'), entry, networkPassphrase))
  }
  if (wallet) {
    const signed = await fromWallet(wallet, entry, networkPassphrase)
    if (!('publicKey' in signed)) return [signed]
    signatures.push(signed)
  }
  const [only] = signatures.length === 1 ? signatures : []
  const forms = [classicSignature(signatures), ...(only ? [sc.bytes(only.signature)] : [])]
  return forms.map((signature) => ({ ...entry, signature }))
}

/** SEP-43 has a wallet return its signature. A contract account's wallet returns a value, or the whole entry. */
async function fromWallet(
  wallet: Wallet,
  entry: Entry,
  networkPassphrase: string,
): Promise<KeySignature | Entry> {
  const preimage = signaturePreimage(entry, networkPassphrase).toXdr('base64')
  const reply = await askWallet('signAuthEntry', () =>
    wallet.signAuthEntry?.(preimage, { networkPassphrase, address: entry.address }),
  )
  const bytes =
    read.attempt(() => xdrBytes(reply.signedAuthEntry ?? '', 'The reply')) ?? new Uint8Array()
  if (bytes.length === 64) {
    const key = parseAddress(
      reply.signerAddress ?? entry.address,
      'GC',
      "The wallet's `signerAddress`",
    )
    if (key.startsWith('C')) return { ...entry, signature: sc.bytes(bytes) }
    return { publicKey: StrKey.decodeEd25519PublicKey(key), signature: bytes }
  }
  const whole = read.attempt(() =>
    entryFromXdr(readXdr(xdr.SorobanAuthorizationEntry, bytes, 'The reply')),
  )
  if (
    whole?.address === entry.address &&
    equalBytes(whole.invocation.toXdr(), entry.invocation.toXdr())
  )
    return whole
  const signature = read.attempt(() => readXdr(xdr.ScVal, bytes, 'The reply'))
  if (signature) return { ...entry, signature }
  throw walletRefused('it returned neither a signature nor this entry.')
}
