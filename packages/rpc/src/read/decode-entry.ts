import { readXdr } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { boundedCache } from './bounded-cache.ts'

/** In characters of base64. Decoded, an entry takes some ten times as many bytes. */
const MAX_KEPT_LENGTH = 4096
const MAX_TOTAL_LENGTH = 512 * 1024

const decoded = boundedCache<xdr.LedgerEntryData>(MAX_TOTAL_LENGTH)

/**
 * Decodes what a node has just sent. Verifiers, policies and tokens come with every account, so the
 * work is kept. It is kept by the entry's whole text and not by its key, so it is never out of date.
 */
export function decodeEntry(text: string): xdr.LedgerEntryData {
  const decode = () => readXdr(xdr.LedgerEntryData, text, 'A ledger entry')
  return text.length > MAX_KEPT_LENGTH ? decode() : decoded(text, decode, text.length)
}
