// A `fetch` behind the guard, for answers of any status and size.
import type { IncomingMessage } from 'node:http'
import type { Readable } from 'node:stream'
import { type Guard, guardedRequest } from './guard.ts'

/** An x402 offer travels in a header, and can be larger than Node allows by default. */
const MAX_HEADER_BYTES = 128 * 1024
const WITHOUT_BODY = [204, 205, 304]

/** A body in any other encoding is left as it came. */
function decompressed(message: IncomingMessage): Readable {
  const encoding = message.headers['content-encoding']?.trim().toLowerCase() ?? ''
  if (!/^(br|deflate|(x-)?gzip)$/.test(encoding)) return message
  const { pipeline } = process.getBuiltinModule('node:stream')
  const { createBrotliDecompress, createUnzip } = process.getBuiltinModule('node:zlib')
  // A failure of either stream reaches whoever reads the last.
  return pipeline(message, encoding === 'br' ? createBrotliDecompress() : createUnzip(), () => {})
}

/** It unpacks only as much as is read, so a reader's limit also stops a small body that unpacks to a huge one. */
function bodyOf(message: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = decompressed(message)[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next()
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel: () => void message.destroy(),
  })
}

function responseOf(message: IncomingMessage, method: string | undefined): Response {
  const { statusCode: status = 0, headersDistinct } = message
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  )
  const hasBody = method !== 'HEAD' && !WITHOUT_BODY.includes(status)
  if (!hasBody) message.destroy()
  return new Response(hasBody ? bodyOf(message) : null, { status, headers })
}

/** It follows no redirect, so a caller that does has each hop guarded. The caller bounds the body's size and time. */
export const streamingFetch =
  (guard: Guard) =>
  async (url: string | URL, init: RequestInit = {}): Promise<Response> => {
    const message = await guardedRequest(guard, url, { ...init, maxHeaderSize: MAX_HEADER_BYTES })
    try {
      return responseOf(message, init.method)
    } catch (cause) {
      message.destroy()
      throw new TypeError('The answer is not valid HTTP.', { cause })
    }
  }
