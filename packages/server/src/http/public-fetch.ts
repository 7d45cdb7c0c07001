// A `fetch` for URLs that strangers choose. It connects to public addresses only.
import { Resolver } from 'node:dns/promises'
import { request as httpRequest, type IncomingMessage } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { isIP, type LookupFunction } from 'node:net'
import type { Fetch } from '@starlatch/rpc'
import ipaddr from 'ipaddr.js'

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3')

export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false
  const address = ipaddr.process(text)
  return (
    address.range() === 'unicast' && (address instanceof ipaddr.IPv4 || address.match(GLOBAL_IPV6))
  )
}

const notPublic = () => new Error('The host is not at a public address.')

/** Unlike the system's lookup, this holds none of Node's few worker threads while a name server stalls. */
async function resolveByDns(hostname: string): Promise<string[]> {
  const resolver = new Resolver({ timeout: 2000, tries: 1 })
  const answers = await Promise.allSettled([
    resolver.resolve4(hostname),
    resolver.resolve6(hostname),
  ])
  return answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []))
}

/** The socket uses this lookup, so a name cannot resolve one way to pass and another to connect. */
const publicLookup =
  (resolve: typeof resolveByDns): LookupFunction =>
  async (hostname, options, done) => {
    const found = /(^|\.)localhost$/.test(hostname) ? [] : await resolve(hostname)
    const [first] = found
    if (!first || !found.every(isPublicAddress)) done(notPublic(), [])
    else if (options.all)
      done(
        null,
        found.map((address) => ({ address, family: isIP(address) })),
      )
    else done(null, first, isIP(first))
  }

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
  ({ allowPrivate = false, resolve: resolveName = resolveByDns } = {}): Fetch =>
  (input, { method, headers, body, signal } = {}) =>
    new Promise((resolve, reject) => {
      const url = new URL(input)
      const literal = url.hostname.replace(/^\[|\]$/g, '')
      if (!allowPrivate && isIP(literal) && !isPublicAddress(literal)) throw notPublic()
      const options = {
        method,
        headers: { 'user-agent': 'starlatch', ...(headers as Record<string, string>) },
        signal: signal ?? undefined,
        lookup: allowPrivate ? undefined : publicLookup(resolveName),
        agent: false,
      }
      const send = url.protocol === 'https:' ? httpsRequest : httpRequest
      send(url, options, (response) => collect(response, method === 'GET').then(resolve, reject))
        .on('error', reject)
        .on('upgrade', (_response, socket) => {
          socket.destroy()
          reject(new Error('The host asked to switch protocols.'))
        })
        .end(body ?? undefined)
    })
