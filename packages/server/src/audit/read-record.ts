// Checks one line of the audit log by itself.
import {
  assertNotNewer,
  bytesToHex,
  parseJson,
  StarlatchError,
  utf8ToBytes,
  verifyEd25519,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import {
  type AuditRecord,
  canonical,
  covers,
  digestOf,
  RECORD_VERSION,
  recordSchema,
  warrantDigest,
} from './record.ts'

/** Few instances write at once, so few warrants are in use at any place in a log. */
const MAX_REMEMBERED = 1000

/** The error for a log that does not verify. */
export const broken = (why: string) => new StarlatchError('AUDIT_LOG_BROKEN', `${why}.`)

/** JSON can hold what has no canonical form, such as 1e999 or half a character. No record was signed so. */
function canonicalForm(record: AuditRecord) {
  // The hash leaves out the signature, and base64 has several spellings of the same bytes.
  const signature = Buffer.from(record.signature, 'base64').toString('base64')
  try {
    return { digest: digestOf(record), text: canonical({ ...record, signature }) }
  } catch {
    return undefined
  }
}

const holds = (key: string, digest: Uint8Array, signature: string) =>
  StrKey.isValidEd25519PublicKey(key) &&
  verifyEd25519(StrKey.decodeEd25519PublicKey(key), digest, Buffer.from(signature, 'base64'))

/**
 * Returns a function that gives a line's record if it is as its `key` had it signed, and else throws.
 * Whether that key is the server's is for the caller to say. `where` names the line in an error.
 */
export function recordReader(): (line: string, where: string) => AuditRecord {
  const goodWarrants = new Set<string>()

  function signerOf(record: AuditRecord, where: string): string {
    if (record.version === 1) return record.key
    const { key, warrant } = record
    const id = key + canonical(warrant)
    if (!goodWarrants.has(id) && !holds(key, warrantDigest(warrant), warrant.signature))
      throw broken(`${where} is forged: the signature of its warrant does not hold`)
    if (goodWarrants.size >= MAX_REMEMBERED) goodWarrants.clear()
    goodWarrants.add(id)
    if (!covers(warrant, record))
      throw broken(`${where} is forged: its warrant is for other records, or for another time`)
    return warrant.key
  }

  return (line, where) => {
    const json = parseJson(utf8ToBytes(line)) as { version?: unknown } | null | undefined
    assertNotNewer(json?.version, { newest: RECORD_VERSION, what: where, code: 'AUDIT_LOG_BROKEN' })
    const { data: record } = recordSchema.safeParse(json)
    if (!record) throw broken(`${where} is not a record: it is cut short, or edited`)
    const { digest, text } = canonicalForm(record) ?? {}
    // A line that is not canonical could show a reader one thing and a parser another.
    if (!digest || text !== line || bytesToHex(digest) !== record.hash)
      throw broken(`${where} has been edited`)
    if (!holds(signerOf(record, where), digest, record.signature))
      throw broken(`${where} has been edited: its signature does not hold`)
    return record
  }
}
