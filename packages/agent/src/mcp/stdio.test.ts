import { createInterface } from 'node:readline'
import { PassThrough } from 'node:stream'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { serveStdio } from '@modelcontextprotocol/server/stdio'
import { describe, expect, test } from 'vitest'
import { BIN, closing, fundedAccount, grantedKey, mcpAgent, useLocalnet } from '#support'
import { mcpServerFactory } from './server.ts'
import { stdioTransport } from './stdio.ts'

const NAME = '\u001b\u009b\u202e\u2028a;=1+1'

const net = await useLocalnet()
const options = await grantedKey(net, await fundedAccount(net), { name: NAME })
const payment = { token: 'XLM', to: net.contracts.factory, amount: '1' }
const large = 'x'.repeat(2_000_000)
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)
const toolCall = (name, input) =>
  `"method":"tools/call","params":{"name":"${name}","arguments":${input}}`
const request = (fields) => `{"jsonrpc":"2.0","id":7,${fields}}`

/** A server in this process, spoken to line by line. `ask` resolves to the next line that it writes. */
async function rawServer() {
  const input = new PassThrough()
  const output = new PassThrough()
  await closing(serveStdio(mcpServerFactory(options), { transport: stdioTransport(input, output) }))
  const lines = createInterface(output)[Symbol.asyncIterator]()
  async function ask(...pieces) {
    for (const piece of [...pieces, '\n']) input.write(piece)
    return (await lines.next()).value
  }
  const clientInfo = { name: 'test', version: '1' }
  const params = { protocolVersion: '2025-11-25', capabilities: {}, clientInfo }
  await ask(request(`"method":"initialize","params":${JSON.stringify(params)}`))
  return ask
}

/** The answer to a line, which must be short, and must leave the server answering. */
async function refusalOf(line) {
  const ask = await rawServer()
  const text = await ask(line)
  expect(text.length).toBeLessThan(1000)
  expect(JSON.parse(await ask(request('"method":"ping"')))).toMatchObject({ id: 7, result: {} })
  const { id, result, error } = JSON.parse(text)
  const { ok, code } = result?.structuredContent ?? error.data
  expect(ok).toBe(false)
  return { id, code, as: result ? 'result' : 'error' }
}

describe('a short refusal, after which the server goes on, answers', () => {
  const fields = Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`f${i}`, 1]))
  const icons = Array(20_000).fill(1)

  test.each([
    ['a tool call that is too large', request(toolCall('pay', `{"to":"${large}"}`)), 'TOO_LARGE'],
    [
      'one whose id comes last',
      `{${toolCall('pay', `{"id":1,"a":"${large}","id":2}`)},"id":7}`,
      'TOO_LARGE',
    ],
    [
      'deep nesting',
      request(toolCall('call_contract', `{"args":{"a":${nested(100_000)}}}`)),
      'TOO_LARGE',
    ],
    [
      '20,000 wrong items',
      request(toolCall('list_activity', JSON.stringify({ types: icons }))),
      'INVALID_INPUT',
    ],
    [
      '20,000 unknown fields',
      request(toolCall('pay', JSON.stringify({ ...payment, ...fields }))),
      'INVALID_INPUT',
    ],
    [
      'an unknown field of the message',
      request(`"x":1,${toolCall('get_allowance', '{}')}`),
      'INVALID_INPUT',
    ],
  ])('%s, as the result of the tool', async (_what, line, code) => {
    expect(await refusalOf(line)).toEqual({ id: 7, code, as: 'result' })
  })

  test.each([
    [
      'another request that is too large',
      request(`"method":"ping","params":{"a":"${large}"}`),
      'TOO_LARGE',
    ],
    ['a huge name of a tool', request(toolCall('x'.repeat(100_000), '{}')), 'INVALID_INPUT'],
    ['arguments that are no object', request(toolCall('pay', '[1]')), 'INVALID_INPUT'],
    ['an unknown method', request('"method":"none"'), 'INVALID_INPUT'],
    [
      '20,000 wrong items outside a tool',
      request(`"method":"initialize","params":${JSON.stringify({ clientInfo: { icons } })}`),
      expect.any(String),
    ],
  ])('%s, as an error', async (_what, line, code) => {
    expect(await refusalOf(line)).toEqual({ id: 7, code, as: 'error' })
  })

  test.each([
    ['what is not JSON', '{"id":7,', 'INVALID_INPUT'],
    ['what is no object', 'null', 'INVALID_INPUT'],
    ['a huge id', `{"jsonrpc":"2.0","method":"ping","id":"${'x'.repeat(100_000)}"}`, 'TOO_LARGE'],
    [
      "an id that is only a tool's argument",
      `{${toolCall('pay', `{"id":7,"a":"${large}","id":7}`)}}`,
      'TOO_LARGE',
    ],
    ["a client's own answer", request(`"result":{"a":"${large}"}`), 'TOO_LARGE'],
  ])('%s, with no id', async (_what, line, code) => {
    expect(await refusalOf(line)).toEqual({ id: undefined, code, as: 'error' })
  })
})

test('a message is read up to 1 MiB, in any pieces, after blank lines and before CRLF', async () => {
  const ask = await rawServer()
  const ping = Buffer.from('{"jsonrpc":"2.0","id":"Я","method":"ping"}')
  const padded = (size) => [
    ping.subarray(0, 24),
    ping.subarray(24),
    ' '.repeat(size - ping.length - 1),
    '\r',
  ]
  expect(JSON.parse(await ask('\r\n\n', ...padded(2 ** 20)))).toMatchObject({ id: 'Я', result: {} })
  expect(JSON.parse(await ask(...padded(2 ** 20 + 1)))).toMatchObject({
    id: 'Я',
    error: { data: { code: 'TOO_LARGE' } },
  })
})

test('a name is inert on the wire and in the text that a model reads, and parses to itself', async () => {
  const ask = await rawServer()
  const listing = request(toolCall('list_activity', '{"onlyMine":true}'))
  await expect.poll(() => ask(listing), { timeout: 30_000 }).toContain('untrustedName')
  const line = await ask(listing)
  const { content, structuredContent } = JSON.parse(line).result
  expect(line + content[0].text).toMatch(/^[ -~]+$/)
  expect(JSON.parse(content[0].text)).toEqual(structuredContent)
  expect(structuredContent.items.map(({ untrustedName }) => untrustedName)).toContain(NAME)
})

test("on any transport a tool lists its schema, and names its input's first faults", async () => {
  const use = await mcpAgent(options)
  expect(use.tools.find(({ name }) => name === 'pay').inputSchema).toMatchObject({
    required: ['token', 'to', 'amount'],
    additionalProperties: false,
  })
  expect(await use('pay', { token: 'XLM', to: null, amount: '1', 'memo\u202e': 1 })).toEqual({
    ok: false,
    code: 'INVALID_INPUT',
    error: expect.stringMatching(/"to": .*expected string.*no field "memo\\u\{202e\}"/),
  })
  const args = { a: JSON.parse(nested(100_000)) }
  expect(await use('call_contract', { contract: payment.to, method: 'a', args })).toMatchObject({
    code: 'TOO_LARGE',
  })
})

test.each([
  ['2025', 'legacy'],
  ['2026', { pin: '2026-07-28' }],
])(
  '`starlatch mcp` refuses 20 MB from a client of %s, and answers the next call',
  async (_era, mode) => {
    const env = {
      STARLATCH_URL: net.url,
      STARLATCH_ACCOUNT: options.account,
      STARLATCH_SESSION_SECRET: options.signer,
    }
    const client = await closing(
      new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } }),
    )
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp'], env }),
    )
    const preview = async (input) =>
      (await client.callTool({ name: 'preview', arguments: input })).structuredContent
    expect(await preview({ ...payment, to: 'x'.repeat(20_000_000) })).toMatchObject({
      ok: false,
      code: 'TOO_LARGE',
    })
    expect(await preview({ ...payment, to: options.account })).toMatchObject({ ok: true })
  },
)
