// SEP-10 logins from a client that costs little, so that the server is what is measured.
import assert from 'node:assert/strict'
import { hash } from 'node:crypto'
import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { json } from 'node:stream/consumers'
import type { TestKey } from 'starlatch/testing'

const agent = new Agent({ keepAlive: true })
const SIGNATURE_BYTES = 72

export async function send(url: string, body?: object): Promise<Record<string, string>> {
  const options = body && { method: 'POST', headers: { 'content-type': 'application/json' } }
  const [response] = await once(
    request(url, { agent, ...options }).end(body && JSON.stringify(body)),
    'response',
  )
  const answer = (await json(response)) as Record<string, string>
  assert.equal(response.statusCode, 200, answer.error)
  return answer
}

export async function logIn(url: string, key: TestKey): Promise<void> {
  const { transaction = '', network_passphrase = '' } = await send(
    `${url}/auth?account=${key.publicKey}`,
  )
  // An envelope is its type and transaction, which are what is signed, then a count and the signatures.
  const envelope = Buffer.from(transaction, 'base64')
  const countAt = envelope.length - SIGNATURE_BYTES - 4
  const payload = Buffer.concat([
    hash('sha256', network_passphrase, 'buffer'),
    envelope.subarray(0, countAt),
  ])
  const signature = await key.sign(hash('sha256', payload, 'buffer'))
  envelope.writeUInt32BE(2, countAt)
  const signed = Buffer.concat([
    envelope,
    key.keyData.subarray(-4),
    Uint8Array.of(0, 0, 0, 64),
    signature,
  ])
  assert((await send(`${url}/auth`, { transaction: signed.toString('base64') })).token)
}

/** Does `work` `count` times, 16 at once. Returns the milliseconds that pass for each. */
export async function load(count: number, work: () => Promise<unknown>): Promise<number> {
  const started = performance.now()
  let left = count
  const worker = async () => {
    while (left-- > 0) await work()
  }
  await Promise.all(Array.from({ length: 16 }, worker))
  return (performance.now() - started) / count
}
