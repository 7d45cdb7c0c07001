// A `fetch` for URLs that strangers choose. It connects to public addresses only.
import type { IncomingMessage } from 'node:http'
import { type Guard, guardedRequest } from '@starlatch/outbound'
import type { Fetch } from '@starlatch/rpc'

const MAX_BYTES = 128 * 1024
/** A body that comes a byte at a time would cost far more to read than to send. */
const MAX_CHUNKS = 1000

const collect = (response: IncomingMessage, wantsBody: boolean) =>
  new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    if (response.statusCode !== 200 || !wantsBody) resolve(new Uint8Array())
    response
      .on('data', (chunk: Buffer) => {
        size += chunk.length
        if (chunks.push(chunk) > MAX_CHUNKS || size > MAX_BYTES)
          response.destroy(new Error('The answer is too large.'))
      })
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', reject)
  })
    .then((bytes) => new Response(bytes.length > 0 ? bytes : null, { status: response.statusCode }))
    .finally(() => response.destroy())

/** It follows no redirect, decompresses nothing, and reads the body only of a GET that gave 200. */
export const guardedFetch =
  (guard: Guard = {}): Fetch =>
  async (url, init) =>
    collect(await guardedRequest(guard, url, init), init?.method === 'GET')
