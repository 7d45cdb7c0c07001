// Agents, and the official MCP client to talk to them.
import { Client, InMemoryTransport } from '@modelcontextprotocol/client'
import { mcpServerFactory } from '@starlatch/agent'
import { grantSession } from '@starlatch/client'
import { testKey } from '@starlatch/testing'
import { closing } from './chain.ts'

/** Grants a new key 10 XLM a day, unless `terms` differ. Returns the options that connect it. */
export async function grantedKey(net, owner, terms = {}) {
  const key = testKey()
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
  await grantSession(owner, { key, expiresIn: '7d', spend, ...terms })
  return { url: net.url, rpc: net.rpc, account: owner.address, signer: key.secret }
}

/** A function that calls a tool and resolves to its structured result. `results` keeps each whole. */
export async function mcpClient(transport) {
  const client = await closing(new Client({ name: 'test', version: '1' }))
  await client.connect(transport)
  // From here on, the client holds each result to its tool's output schema.
  const { tools } = await client.listTools()
  const results = []
  async function use(name, input = {}) {
    const result = await client.callTool({ name, arguments: input })
    results.push(result)
    return result.structuredContent ?? { ok: !result.isError, error: result.content[0].text }
  }
  return Object.assign(use, { client, tools, results })
}

/** Starts an MCP server in this process. */
export async function mcpAgent(options) {
  const [near, far] = InMemoryTransport.createLinkedPair()
  await mcpServerFactory(options)().connect(far)
  return mcpClient(near)
}
