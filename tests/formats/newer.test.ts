// Each format says its version, and one from a later release is refused in those words.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { call, connectAccount, listRules, readPairingLink, submitRequest } from '@starlatch/client'
import { hexToBytes, sc } from '@starlatch/core'
import { verifyAuditLog } from '@starlatch/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { cli, codeOf, tempFolder, unknownBuild } from '#support'
import { recall } from '../../packages/react/src/remembered.ts'
import { inDatabase } from './databases.ts'
import { releases, samplesOf } from './sample.ts'
import { keyOf, passkey } from './sample-keys.ts'

const { facts, text, file, configFile, dataFolder, start } = samplesOf(releases.at(-1))
const newer = (content) => content.replace(/(version\\?"? ?[:=] ?)\d+/, (_, name) => `${name}99`)
const refusal = (code) =>
  expect.objectContaining({ code, message: expect.stringContaining('from a newer Starlatch') })

test.each([
  ['localnet.sqlite', (path) => inDatabase(path, (db) => db.exec('PRAGMA user_version = 99'))],
  [
    'server.sqlite',
    (path) =>
      inDatabase(path, (db) =>
        db.exec("INSERT INTO starlatch_migrations VALUES ('9999', '9999-01-01T00:00:00.000Z')"),
      ),
  ],
  ['keys.json', (path) => writeFileSync(path, newer(readFileSync(path, 'utf8')))],
])('a data folder with a newer %s', async (name, edit) => {
  const folder = await dataFolder()
  edit(join(folder.data, name))
  await expect(start(folder)).rejects.toEqual(refusal('DATA_UNREADABLE'))
})

test('a key file and a grant file', async () => {
  const errorOf = async (...args) => {
    const { code, error } = JSON.parse((await cli([...args, '--json'])).stdout)
    return { code, message: error }
  }
  expect(await errorOf('keys', 'show', file('owner.key', newer))).toEqual(refusal('INVALID_KEY'))
  const request = ['session', 'request', join(tempFolder(), 'agent.key'), '--file']
  expect(await errorOf(...request, file('grant.toml', newer))).toEqual(refusal('INVALID_GRANT'))
})

test.each(['starlatch.toml', 'starlatch.contracts.json'])('%s', async (name) => {
  const { stderr } = await cli(['serve', '--check', '--config', configFile({ [name]: newer })])
  expect(stderr).toMatch(/^INVALID_CONFIG.*from a newer Starlatch/s)
})

test('a contracts file that deploy would add to', async () => {
  const { rpcUrl } = await start()
  const out = file('starlatch.contracts.json', newer)
  const args = ['deploy', '--network', 'localnet', '--rpc', rpcUrl, '--out', out]
  expect((await cli(args)).stderr).toMatch(/^INVALID_CONFIG.*from a newer Starlatch/s)
})

test('an audit log export', async () => {
  const lines = newer(text('audit.jsonl')).split('\n')
  await expect(verifyAuditLog(lines, { keys: [keyOf('signing').publicKey] })).rejects.toEqual(
    refusal('AUDIT_LOG_BROKEN'),
  )
})

test('a co-signing request', async () => {
  const { client } = await start()
  await expect(submitRequest(client, newer(text('signing-request.json')))).rejects.toEqual(
    refusal('INVALID_REQUEST'),
  )
})

test('a pairing link', () => {
  const link = text('pairing-link.txt').replace(/[\w-]+(?=\n)/, (content) =>
    Buffer.from(newer(Buffer.from(content, 'base64url').toString())).toString('base64url'),
  )
  expect(() => readPairingLink(link)).toThrow(refusal('INVALID_GRANT'))
})

test("the React provider's record", () => {
  const stored = JSON.parse(newer(text('local-storage.json')))
  vi.stubGlobal('localStorage', { getItem: (name) => stored[name] ?? null })
  onTestFinished(() => void vi.unstubAllGlobals())
  expect(() => recall(JSON.parse(text('signing-request.json')))).toThrow(refusal('DATA_UNREADABLE'))
})

test("contract storage, whose version is the hash of the account's code", async () => {
  const net = await start()
  const address = facts.account
  const owner = await connectAccount(net.client, { address, signers: [passkey] })
  const code = sc.bytes(hexToBytes(net.upload(unknownBuild('account'))))
  await call(owner, {
    contract: address,
    method: 'upgrade',
    args: [code, sc.address(address)],
    unsafe: true,
  })
  expect(await codeOf(listRules(owner))).toBe('UNKNOWN_CODE')
})
