// Nothing here is timed. The inputs are so large that work which outgrows them would never end.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { tempFolder, testKey } from '#support'
import { grantOf } from '../grant-options.ts'
import { readSettings } from '../server/read-settings.ts'
import { readContracts } from './contracts-file.ts'
import { readData } from './read-data.ts'
import { readPasted } from './read-pasted.ts'

/** Nearly all that a file may hold. */
const many = (text) => text.repeat(1_000_000 / text.length)

function saved(content) {
  const path = join(tempFolder(), 'file')
  writeFileSync(path, content)
  return path
}

const refusal = (code, cause) => ({ code, message: expect.stringMatching(cause) })

describe.each([
  ['settings', (path) => readSettings(path, {})],
  ['grant', (file) => grantOf({ file })],
  ['contracts', (path) => readContracts(path, undefined)],
])('a %s file', (_kind, read) => {
  test.each([
    ['100,000 newlines', `{${'\n'.repeat(100_000)}x`, 'INVALID_INPUT', /at line 100001\./],
    ['a million newlines', `{${many('\n')}x`, 'INVALID_INPUT', /at line 1000001\./],
    ['deep JSON', `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, 'TOO_LARGE', /64 levels/],
    ['deep TOML lists', `a = ${many('[')}`, 'TOO_LARGE', /too deep, at line 1/],
    ['a deep TOML key', `${'a.'.repeat(20_000)}a = 1`, 'TOO_LARGE', /64 levels/],
    ['a deep TOML table', `[${'a.'.repeat(20_000)}a]`, 'TOO_LARGE', /64 levels/],
    ['60,000 values', `a = [${'1,'.repeat(60_000)}]`, 'TOO_LARGE', /50000 values/],
    ['NaN', '{\n"a": "NaN",\n"b": NaN,\n"c": 1}', 'INVALID_INPUT', /at line 3\. JSON has no NaN/],
  ])('of %s is refused with its cause', async (_what, content, code, cause) => {
    await expect(read(saved(content))).rejects.toMatchObject(refusal(code, cause))
  })
})

describe('a data file', () => {
  test.each([
    ['{"a": 1,\n\n"b": True\n}', 3],
    ['{\n"a": \'text\'}', 2],
    ['{\n"a": [1,\n]\n}', 3],
    ['{\n"a": -Infinity\n}', 2],
    ['{"a": 1}\n}', 2],
    ['{\n"a":', 2],
  ])('of %j names line %i', async (content, line) => {
    await expect(readData(saved(content))).rejects.toThrow(`at line ${line}.`)
  })

  test('names a field that is given twice, however it is spelled, and its line', async () => {
    const content = '{"spend": [{"limit": "5", "to": {"limit": "}"},\n"\\u006cimit": "500"}]}'
    await expect(readData(saved(content))).rejects.toThrow('"limit", at line 2.')
  })

  test('leaves a number of a million digits as it was written', async () => {
    const number = `0.${many('0')}1`
    expect((await readData(saved(`{"a": ${number}}`))).a === number).toBe(true)
  })

  test('does not turn a tiny TOML number into 0', async () => {
    expect(await readData(saved('a = 1e-7\nb = 1e-45'))).toEqual({
      a: '0.0000001',
      b: `0.${'0'.repeat(44)}1`,
    })
  })

  test('finds a wrong date after a TOML string that is full of quotes', async () => {
    const content = (day) => `a = """\\"""${many('\\"')} 2030-02-31\n""""\nb = ${day}`
    expect((await readData(saved(content('2030-02-28')))).b).toBe('2030-02-28')
    await expect(readData(saved(content('2030-02-30')))).rejects.toThrow(/2030-02-30/)
  })
})

test.each([
  ['quotes', `a${many('"')}a`],
  ['the pieces of a link', `https://a${many('/aaaaaaaa#')} a`],
])('pasted text that is a million %s is passed on as it is', async (_what, text) => {
  expect((await readPasted([saved(text)])) === text).toBe(true)
})

describe('a contracts file', () => {
  const contracts = { accountWasmHash: 'AB'.repeat(32) }
  const read = (fields) => readContracts(saved(JSON.stringify({ contracts, ...fields })), 'Mine')

  test('with no `networkPassphrase` is of the network that is named', async () => {
    expect(await read({})).toEqual({
      contracts: { accountWasmHash: 'ab'.repeat(32) },
      networkPassphrase: 'Mine',
    })
  })

  test('may have space around its `networkPassphrase`, as --network may', async () => {
    expect((await read({ networkPassphrase: ' Mine ' })).networkPassphrase).toBe('Mine')
  })

  test.each([
    ['networkPassphrase', { networkPassphrase: null }],
    ['networkPassphrase', { networkPassphrase: '' }],
    ['networkPassphrase', { networkPassphrase: { toString: 1 } }],
    ['accountWasmHash', { contracts: { accountWasmHash: null } }],
    ['contracts', { contracts: 'starlatch.contracts.json' }],
  ])('names a wrong `%s`', async (field, fields) => {
    await expect(read(fields)).rejects.toMatchObject(refusal('INVALID_CONFIG', `^\`${field}\``))
  })
})

test('a count in a grant file that is an object is left for the grant to refuse', async () => {
  const grant = { keys: [testKey().publicKey], threshold: { toString: 'x' } }
  expect((await grantOf({ file: saved(JSON.stringify(grant)) })).threshold.toString).toBe('x')
})
