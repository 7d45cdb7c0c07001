// The signing key may be in a slow device, so it signs no record. It signs a warrant for a key that is
// made here and never leaves memory. Each record is thus signed before it is stored, and the server
// never signs what it finds in the database.
import { base64 } from '@scure/base'
import {
  type Ed25519Signer,
  ed25519Signer,
  generateSecret,
  StarlatchError,
  verifyEd25519,
} from '@starlatch/core'
import { covers, type Place, type Warrant, warrantDigest } from './record.ts'

/** These two bound what someone could forge with a key that was read from the server's memory. */
export const WARRANT_RECORDS = 10_000
export const WARRANT_MS = 3_600_000
/** A clock that is set back a little should not need a new warrant. */
const EARLY_MS = 60_000

/** A key for records, with the warrant that lets it sign them. */
export interface RecordKey {
  readonly signer: Ed25519Signer
  readonly warrant: Warrant
}

async function newRecordKey(signingKey: Ed25519Signer, place: Place): Promise<RecordKey> {
  const signer = ed25519Signer(generateSecret())
  const time = Date.parse(place.time)
  const terms = {
    key: signer.publicKey,
    firstSeq: place.seq,
    lastSeq: place.seq + WARRANT_RECORDS - 1,
    from: new Date(time - EARLY_MS).toISOString(),
    until: new Date(time + WARRANT_MS).toISOString(),
  }
  const digest = warrantDigest(terms)
  const signature = await signingKey.sign(digest)
  // One bad signature would spoil every record under it.
  if (!verifyEd25519(signingKey.keyData, digest, signature)) {
    throw new StarlatchError(
      'SIGNER_UNAVAILABLE',
      `The server's key gave a signature that does not hold for ${signingKey.publicKey}.`,
    )
  }
  return { signer, warrant: { ...terms, signature: base64.encode(signature) } }
}

const isHalfUsed = ({ lastSeq, until }: Warrant, { seq, time }: Place) =>
  lastSeq - seq < WARRANT_RECORDS / 2 || Date.parse(until) - Date.parse(time) < WARRANT_MS / 2

/** Keeps an instance's record key. It asks the signing key for one signature at a time. */
export function recordKeys(signingKey: Ed25519Signer) {
  let current: RecordKey | undefined
  let renewing: Promise<void> | undefined
  let hasFailed = false

  /** Gets a key whose warrant begins at `place`, or waits for the one that is on its way. */
  function renew(place: Place): Promise<void> {
    renewing ??= newRecordKey(signingKey, place)
      .then(
        (key) => {
          current = key
          hasFailed = false
        },
        (error) => {
          hasFailed = true
          throw error
        },
      )
      .finally(() => {
        renewing = undefined
      })
    return renewing
  }

  const covering = (place: Place) =>
    current && covers(current.warrant, place) ? current : undefined

  return {
    /** For a place that had no key. One may have come since. */
    async waitFor(place: Place): Promise<void> {
      if (!covering(place)) await renew(place)
    },

    /** Whether the signing key failed when it was last asked. */
    isFailing: () => hasFailed,

    /** The key for a record, if one is at hand. The next is asked for early, so that few records wait. */
    readyFor(place: Place): RecordKey | undefined {
      const ready = covering(place)
      // Whoever cannot go on without a new key waits for it, and hears of the fault.
      if (!ready || isHalfUsed(ready.warrant, place)) renew(place).catch(() => {})
      return ready
    },
  }
}
