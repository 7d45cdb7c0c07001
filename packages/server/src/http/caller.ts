import ipaddr from 'ipaddr.js'
import type { Incoming } from './route.ts'

/**
 * Who a request counts against. Each proxy appends the address that it saw to `X-Forwarded-For`,
 * so only the last `proxies` entries can be believed: the caller writes whatever is before them.
 */
export function callerOf(request: Incoming, proxies: number): string {
  const forwarded = proxies > 0 ? (request.header('x-forwarded-for')?.split(',') ?? []) : []
  const entry = forwarded.at(-proxies) ?? forwarded[0] ?? request.address ?? ''
  const text = entry
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, '$1')
    .replace(/^([\d.]+):\d+$/, '$1')
  if (!ipaddr.isValid(text)) return 'unknown'
  const address = ipaddr.process(text)
  // One IPv6 customer has at least a /64.
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString()
}
