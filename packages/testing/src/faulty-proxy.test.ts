import { expect, test } from 'vitest'
import { closing, faultyProxy, listen } from '#support'

const ask = async ({ url }) => {
  const response = await fetch(url, { method: 'POST', body: '{"id":1,"method":"getHealth"}' })
  return [response.status, response.headers.get('retry-after'), await response.text()]
}

test.each([
  [429, '{"message":"Slow down"}'],
  [503, '<html>Unavailable</html>'],
  [200, '{"jsonrpc":"2.0","id":1,"error":{"code":-32603,"message":"Busy"}}'],
])("a node's %i passes with its headers and body, and so does a fault's", async (status, body) => {
  const headers = { 'retry-after': '3' }
  const node = await closing(listen((_, response) => response.writeHead(status, headers).end(body)))
  const proxy = await closing(faultyProxy(node.url))
  expect(await ask(proxy)).toEqual([status, '3', body])

  proxy.fault = () => new Response('Mine', { status, headers: { 'retry-after': '7' } })
  expect(await ask(proxy)).toEqual([status, '7', 'Mine'])
})
