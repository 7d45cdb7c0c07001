// One line of the audit log: canonical JSON (RFC 8785), chained to the line before it, and signed.
import { base64 } from '@scure/base'
import { bytesToHex, type Ed25519Signer, sha256, utf8ToBytes } from '@starlatch/core'
import canonicalize from 'canonicalize'
import * as z from 'zod'

export const FIRST_PREVIOUS = '0'.repeat(64)

export const recordSchema = z.strictObject({
  version: z.literal(1),
  seq: z.int().positive(),
  time: z.string(),
  type: z.enum(['login', 'verdict', 'relay']),
  data: z.record(z.string(), z.unknown()),
  /** The `hash` of the record before. */
  previous: z.string(),
  key: z.string(),
  hash: z.string(),
  signature: z.string(),
})

export type AuditRecord = z.infer<typeof recordSchema>

export const canonical = (value: object): string => canonicalize(value) as string

/** The label keeps a record's signature from being good for anything else that the key signs. */
export const digestOf = ({ hash: _, signature: __, ...body }: Partial<AuditRecord>): Uint8Array =>
  sha256(utf8ToBytes(`Starlatch audit record\n${canonical(body)}`))

export async function signRecord(
  body: Omit<AuditRecord, 'key' | 'hash' | 'signature'>,
  signer: Ed25519Signer,
): Promise<AuditRecord> {
  const keyed = { ...body, key: signer.publicKey }
  const digest = digestOf(keyed)
  return { ...keyed, hash: bytesToHex(digest), signature: base64.encode(await signer.sign(digest)) }
}
