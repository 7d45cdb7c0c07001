import type { Readable, Writable } from 'node:stream'
import {
  isJSONRPCErrorResponse,
  type JSONRPCMessage,
  type Transport,
} from '@modelcontextprotocol/server'
import { inertJson } from '@starlatch/core'
import { linesIn } from './lines.ts'
import { screen, shortened } from './screen.ts'

/**
 * MCP over a pair of streams, for the SDK's `serveStdio`. A message that is too large, too deep or
 * malformed gets a short refusal, and the connection goes on.
 */
export function stdioTransport(input: Readable, output: Writable): Transport {
  let isClosed = false

  const write = (message: JSONRPCMessage) =>
    new Promise<void>((resolve, reject) => {
      output.write(`${inertJson(message)}\n`, (error) => (error ? reject(error) : resolve()))
    })

  async function read(): Promise<void> {
    for await (const line of linesIn(input)) {
      if (isClosed) return
      const { message, answer } = screen(line)
      if (message) transport.onmessage?.(message)
      // Awaited, so that refusals do not pile up for a client that does not read them.
      if (answer) await write(answer)
    }
  }

  function fail(error: Error): Promise<void> {
    if (!isClosed) transport.onerror?.(error)
    return transport.close()
  }

  const transport: Transport = {
    async start() {
      output.on('error', fail)
      read().then(transport.close, fail)
    },
    send: (message) => write(isJSONRPCErrorResponse(message) ? shortened(message) : message),
    async close() {
      if (isClosed) return
      isClosed = true
      input.destroy()
      transport.onclose?.()
    },
  }
  return transport
}
