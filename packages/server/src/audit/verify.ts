import {
  assertNotNewer,
  bytesToHex,
  parseAddress,
  parseJson,
  StarlatchError,
  utf8ToBytes,
  verifyEd25519,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import { type AuditRecord, canonical, digestOf, FIRST_PREVIOUS, recordSchema } from './record.ts'

const broken = (why: string) => new StarlatchError('AUDIT_LOG_BROKEN', `${why}.`)

/** JSON can hold what has no canonical form, such as 1e999 or half a character. No record was signed so. */
function canonicalForm(record: AuditRecord) {
  try {
    return { digest: digestOf(record), text: canonical(record) }
  } catch {
    return undefined
  }
}

function readRecord(line: string, where: string, keys: readonly string[]): AuditRecord {
  const json = parseJson(utf8ToBytes(line)) as { version?: unknown } | null | undefined
  assertNotNewer(json?.version, { newest: 1, what: where, code: 'AUDIT_LOG_BROKEN' })
  const { data: record } = recordSchema.safeParse(json)
  if (!record) throw broken(`${where} is not a record of version 1: it is cut short, or edited`)
  const signature = Buffer.from(record.signature, 'base64')
  const { digest, text } =
    canonicalForm({ ...record, signature: signature.toString('base64') }) ?? {}
  // A line that is not canonical could show a reader one thing and a parser another.
  if (!digest || text !== line || bytesToHex(digest) !== record.hash)
    throw broken(`${where} has been edited`)
  if (!keys.includes(record.key))
    throw broken(`${where} is signed by another key than ${keys.join(' or ')}`)
  if (!verifyEd25519(StrKey.decodeEd25519PublicKey(record.key), digest, signature)) {
    throw broken(`${where} has been edited: its signature does not hold`)
  }
  return record
}

/** Checks an exported log, offline. It throws at the first record that is edited, missing or out of order. */
export async function verifyAuditLog(
  lines: AsyncIterable<string> | Iterable<string>,
  options: {
    /** The server's `SIGNING_KEY`, and any that it had before. */
    readonly keys: readonly string[]
    /** A line of the log that was kept elsewhere. The log must reach it. */
    readonly checkpoint?: string
  },
): Promise<{ readonly records: number }> {
  const keys = options.keys.map((key) => parseAddress(key, 'G', 'The key'))
  const checkpoint =
    options.checkpoint === undefined
      ? undefined
      : readRecord(options.checkpoint.trim(), 'The checkpoint', keys)
  let [last, number] = [{ seq: 0, hash: FIRST_PREVIOUS }, 0]
  for await (const line of lines) {
    number++
    if (line.trim() === '') continue
    const record = readRecord(line.trim(), `Line ${number}`, keys)
    if (record.seq !== last.seq + 1)
      throw broken(
        `Line ${number} is record ${record.seq}, where ${last.seq + 1} belongs: records were removed or reordered`,
      )
    if (record.previous !== last.hash)
      throw broken(
        `Line ${number} does not follow from the record before it: they are of two different logs`,
      )
    if (record.seq === checkpoint?.seq && record.hash !== checkpoint.hash)
      throw broken(`Line ${number} is not the checkpoint's record: the log was rewritten`)
    last = record
  }
  if (checkpoint && last.seq < checkpoint.seq)
    throw broken(
      `The log ends at record ${last.seq}, and the checkpoint is record ${checkpoint.seq}: its tail was cut off`,
    )
  return { records: last.seq }
}
