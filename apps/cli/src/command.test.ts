import { expect, test } from 'vitest'
import { clientOptionsOf } from './command.ts'

test('with no server, a contracts file that lacks `networkPassphrase` is told so', async () => {
  const contracts = JSON.stringify({ accountWasmHash: 'ab'.repeat(32) })
  const options = { url: '', server: false, rpc: 'https://rpc.example', contracts }
  await expect(clientOptionsOf(options)).rejects.toMatchObject({
    code: 'INVALID_INPUT',
    message: expect.stringContaining('has no `networkPassphrase`'),
  })
  expect((await clientOptionsOf({ ...options, network: 'Mine' })).networkPassphrase).toBe('Mine')
})
