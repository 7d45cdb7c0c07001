// MCP on stdio is one message a line. This reads lines of any length in bounded memory.
import { concatBytes } from '@starlatch/core'

/** Eight times the network's largest transaction. */
export const MAX_LINE_BYTES = 1 << 20

/** How much is kept of each end of a line that is too long. */
const END_BYTES = 512

const NEWLINE = 0x0a

/** A whole line, or only the two ends of one that is too long. */
export type Line = string | { readonly head: string; readonly tail: string }

const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes)

/** Collects the pieces of one line after another. */
function lineCollector() {
  const kept = new Uint8Array(MAX_LINE_BYTES)
  let tail: Uint8Array = new Uint8Array()
  let size = 0
  return {
    add(piece: Uint8Array): void {
      if (size < MAX_LINE_BYTES) kept.set(piece.subarray(0, MAX_LINE_BYTES - size), size)
      tail = concatBytes(tail, piece.subarray(-END_BYTES)).subarray(-END_BYTES)
      size += piece.length
    },
    take(): Line {
      const line =
        size > MAX_LINE_BYTES
          ? { head: decode(kept.subarray(0, END_BYTES)), tail: decode(tail) }
          : decode(kept.subarray(0, size))
      size = 0
      return line
    },
  }
}

/** Each line that has ended. What follows the last of them may be cut short, and is dropped. */
export async function* linesIn(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Line> {
  const line = lineCollector()
  for await (const chunk of chunks) {
    let start = 0
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      line.add(chunk.subarray(start, end))
      yield line.take()
      start = end + 1
    }
    line.add(chunk.subarray(start))
  }
}
