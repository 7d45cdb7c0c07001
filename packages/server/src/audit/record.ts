// One line of the audit log: canonical JSON (RFC 8785), chained to the line before it, and signed.
// In version 1 the signing key signs each record. In version 2 it signs a warrant, whose key signs many.
import { base64 } from '@scure/base'
import { bytesToHex, type Ed25519Signer, sha256, utf8ToBytes } from '@starlatch/core'
import canonicalize from 'canonicalize'
import * as z from 'zod'

/** The version in which records are written. */
export const RECORD_VERSION = 2

/** What the first record has for the hash of the one before. */
export const FIRST_PREVIOUS = '0'.repeat(64)

const seq = z.int().positive()
const hash = z.string().regex(/^[0-9a-f]{64}$/)
const publicKey = z.string().regex(/^G[A-Z2-7]{55}$/)
const signature = z.string().describe('Ed25519, in base64')

const warrantSchema = z.strictObject({
  key: publicKey.describe('The key that may sign records'),
  firstSeq: seq,
  lastSeq: seq,
  from: z.string(),
  until: z.string(),
  signature,
})

/** The signing key's word that another key may sign the records of a span of the log and of time. */
export type Warrant = z.infer<typeof warrantSchema>

const common = {
  seq,
  time: z.string(),
  data: z.record(z.string(), z.unknown()),
  previous: hash.describe('The `hash` of the record before'),
  key: publicKey.describe("The server's signing key"),
  hash,
  signature,
}

/** A record of any version. */
export const recordSchema = z.discriminatedUnion('version', [
  z.strictObject({ version: z.literal(1), type: z.enum(['login', 'verdict', 'relay']), ...common }),
  z.strictObject({
    version: z.literal(2),
    type: z.enum(['login', 'verdict', 'relay', 'summary', 'pruned']),
    ...common,
    warrant: warrantSchema,
  }),
])

export type AuditRecord = z.infer<typeof recordSchema>

/** The `data` of a `pruned` record: what is kept of the last record that was deleted. */
export const prunedSchema = z.object({ seq, time: z.string(), key: publicKey, hash })

export type Pruned = z.infer<typeof prunedSchema>

/** The one text that a value has. */
export const canonical = (value: object): string => canonicalize(value) as string

/** The label keeps a signature from being good for anything else that the key signs. */
const labelled = (label: string, body: object) =>
  sha256(utf8ToBytes(`Starlatch audit ${label}\n${canonical(body)}`))

/** What a record's signature is over. It is also the record's `hash`. */
export const digestOf = ({ hash: _, signature: __, ...body }: Partial<AuditRecord>): Uint8Array =>
  labelled('record', body)

/** What a warrant's signature is over. */
export const warrantDigest = ({ signature: _, ...terms }: Partial<Warrant>): Uint8Array =>
  labelled('warrant', terms)

/** A record's place in the log, and its time. */
export type Place = Pick<AuditRecord, 'seq' | 'time'>

/** Whether a warrant lets its key sign the record at this place. */
export function covers({ firstSeq, lastSeq, from, until }: Warrant, place: Place): boolean {
  const time = Date.parse(place.time)
  const isInSpan = place.seq >= firstSeq && place.seq <= lastSeq
  return isInSpan && time >= Date.parse(from) && time <= Date.parse(until)
}

type Unsigned<Whole> = Whole extends unknown
  ? Omit<Whole, 'key' | 'hash' | 'signature'> & { readonly key?: string }
  : never

/** With a warrant, `signer` has the warrant's key, and `body.key` names the key that gave it. */
export async function signRecord(
  body: Unsigned<AuditRecord>,
  signer: Ed25519Signer,
): Promise<AuditRecord> {
  const keyed = { ...body, key: body.key ?? signer.publicKey }
  const digest = digestOf(keyed)
  return { ...keyed, hash: bytesToHex(digest), signature: base64.encode(await signer.sign(digest)) }
}
