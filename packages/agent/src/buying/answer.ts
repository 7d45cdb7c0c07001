// Reads what a seller sends, within a size and a time. It may have been paid for, so what came is always kept.

/** A seller's answer. All of it is the seller's word. */
export interface Answer {
  readonly status: number
  readonly contentType: string | undefined
  /** After decompression. */
  readonly bytes: Uint8Array
  /** Why `bytes` is only the start of the body, if it is. */
  readonly cut?: 'too_large' | 'too_slow' | 'broken'
}

const MAX_CONTENT_TYPE_LENGTH = 200

/** `signal` is the request's, which ends the body when the time is up. It never throws. */
export async function readAnswer(
  { status, headers, body }: Response,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Answer> {
  // One buffer that doubles, since a list of chunks of one byte each would take far more room.
  let buffer = new Uint8Array()
  let size = 0
  let cut: Answer['cut']
  const reader = body?.getReader()
  try {
    while (reader && !cut) {
      const { done, value } = await reader.read()
      if (done) break
      const kept = value.subarray(0, maxBytes - size)
      if (size + kept.length > buffer.length) {
        const larger = new Uint8Array(Math.min(maxBytes, 2 * (size + kept.length)))
        larger.set(buffer)
        buffer = larger
      }
      buffer.set(kept, size)
      size += kept.length
      if (kept.length < value.length) cut = 'too_large'
    }
  } catch {
    cut = signal.aborted ? 'too_slow' : 'broken'
  }
  await reader?.cancel().catch(() => undefined)
  const contentType = headers.get('content-type')?.slice(0, MAX_CONTENT_TYPE_LENGTH)
  return { status, contentType, bytes: buffer.subarray(0, size), cut }
}

/** The body as text, in the encoding that it declares or else in UTF-8. `undefined` if it is no text. */
export function textOf({ bytes, contentType = '', cut }: Answer): string | undefined {
  const [, charset = 'utf-8'] = /;\s*charset="?([\w-]+)/i.exec(contentType) ?? []
  try {
    // A cut can fall inside a character.
    const stream = cut !== undefined
    const text = new TextDecoder(charset, { fatal: true }).decode(bytes, { stream })
    return text.includes('\0') ? undefined : text
  } catch {
    return undefined
  }
}
