import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { tempFolder, testKey } from '#support'
import { grantOf } from '../grant-options.ts'
import { readSettings } from '../server/read-settings.ts'
import { readKeyFile, writeKeyFile } from './key-file.ts'
import { parseData, readData } from './read-data.ts'
import { readPasted } from './read-pasted.ts'

const { secret, publicKey } = testKey()
const hash = 'c0ffee12'.repeat(8)

function saved(content, name = 'file') {
  const path = join(tempFolder(), name)
  writeFileSync(path, content, { mode: 0o600 })
  return path
}

const utf16 = (text) => Buffer.from(text, 'utf16le')

describe.each([
  ['as it is', (text) => text],
  ['with a byte order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['by PowerShell', (text) => utf16(`\ufeff${text}\r\n`)],
  ['as UTF-16BE without a mark', (text) => utf16(text).swap16()],
  ['with space around it', (text) => `\n  ${text}  \n\n`],
  ['in a Markdown fence', (text) => `\`\`\`text\n${text}\n\`\`\`\n`],
])('a file that is saved %s', (_how, save) => {
  test('gives the same grant, in JSON or TOML', async () => {
    const grant = { name: 'Café', threshold: 2, spend: [{ token: 'XLM', limit: '6.5' }] }
    for (const text of [
      '{\n"name": "Café", "threshold": 2,\n"spend": [{"token": "XLM", "limit": 6.5}]}',
      'name = "Café"\nthreshold = 2\n[[spend]]\ntoken = "XLM"\nlimit = 6.5',
    ])
      expect(await grantOf({ file: saved(save(text)) })).toEqual(grant)
  })

  test('gives the same key', async () => {
    for (const text of [
      secret,
      `"${secret.toLowerCase()}"`,
      JSON.stringify({ version: 1, secret }),
    ])
      expect((await readKeyFile(saved(save(text)))).publicKey).toBe(publicKey)
  })

  test('gives the same settings', async () => {
    for (const [name, text] of [
      ['a.toml', 'Port = 8080\nmax-fee = 0.5'],
      ['a.json', '{"port": 8080.0,\n"maxFee": 5e-1}'],
      ['A.ENV', 'STARLATCH_PORT=8080\nSTARLATCH_MAX_FEE=0.5'],
    ])
      expect(await readSettings(saved(save(text), name), {})).toMatchObject({
        settings: { port: 8080, max_fee: '0.5' },
        faults: [],
      })
  })

  test('gives the same hash', async () => {
    expect(await readPasted([saved(save(hash))])).toBe(hash)
  })
})

describe('a data file', () => {
  test.each([
    ['922337203685.4775807', '922337203685.4775807'],
    ['1e-07', '0.0000001'],
    ['1.50E+3', '1500'],
    ['-0.50', '-0.5'],
    ['100', '100'],
  ])('has the JSON number %s read exactly', async (written, read) => {
    expect(await readData(saved(`{"limit": ${written}}`))).toEqual({ limit: read })
  })

  test('may use one name in several objects, and inside text', async () => {
    const data = { a: [{ a: '"a": 1' }, { a: ['a', ':'] }], '': {} }
    expect(await readData(saved(JSON.stringify(data)))).toEqual(data)
  })

  test.each([
    ['', /is empty/],
    [Buffer.from('name = "Café"', 'latin1'), /not in UTF-8/],
    ['\n\n{"a": 1,\n}', /at line 4\. It has a comma/],
    ['// mine\n{"a": 1}', /JSON has no comments/],
    ['{“a”: 1}', /curly quotes/],
    ['a\u00a0= 1', /no-break/],
    ['database = "C:\\Users\\me"', /Write a path with \//],
    ['{"spend": [{"limit": "5", "limit": "500"}]}', /a field twice/],
    ['limit = 922337203685.4775807', /Put it in quotes/],
  ])('%j is refused with its cause', async (content, cause) => {
    await expect(readData(saved(content))).rejects.toThrow(cause)
  })

  test('that is missing, a folder or huge is refused', async () => {
    await expect(readData(join(tempFolder(), 'none'))).rejects.toThrow(/does not exist/)
    await expect(readData(tempFolder())).rejects.toThrow(/is a folder/)
    await expect(readData(saved(' '.repeat(2 ** 20 + 1)))).rejects.toThrow(/larger than/)
  })
})

describe('a key file', () => {
  test('is private to its owner, in a private folder, and is never replaced', async () => {
    const path = join(tempFolder(), 'keys', 'owner.key')
    writeKeyFile(path, secret)
    expect([path, dirname(path)].map((one) => statSync(one).mode & 0o777)).toEqual([0o600, 0o700])
    expect(() => writeKeyFile(path, testKey().secret)).toThrow(/exists already/)
    expect(readFileSync(path, 'utf8')).toContain(secret)
    expect(() => writeKeyFile('-', secret)).toThrow(/never printed/)
  })

  test('that others can read is refused', async () => {
    const path = saved(secret)
    chmodSync(path, 0o640)
    await expect(readKeyFile(path)).rejects.toThrow(/chmod 600/)
  })

  test('is not an address', async () => {
    await expect(readKeyFile(publicKey)).rejects.toThrow(/That is an address/)
  })

  test.each([
    ['nothing', '\n', /is empty/],
    ['a public key', publicKey, /This is a public key/],
    ['a secret that is cut short', secret.slice(0, -1), /has a typo/],
    ['other words', `Secret key: ${secret}`, /the secret key alone/],
    ['broken JSON', `{"secret": ${secret}}`, /not valid JSON/],
    ['a newer version', JSON.stringify({ version: 2, secret }), /newer/],
    ['no version', JSON.stringify({ secret }), /of version 1/],
    [
      "another key's public half",
      JSON.stringify({ version: 1, secret, publicKey: testKey().publicKey }),
      /does not belong/,
    ],
  ])('with %s is refused by name, and not quoted', async (_what, content, cause) => {
    const { message } = await readKeyFile(saved(content, 'owner.key')).catch((error) => error)
    expect(message).toMatch(/owner\.key/)
    expect(message).toMatch(cause)
    expect(message).not.toContain(secret.slice(2, 12))
  })
})

describe('pasted text', () => {
  test.each([`0x${hash}`, `“${hash}”,`, `https://explorer.example/testnet/tx/${hash}#1`])(
    '%s is a hash',
    async (text) => expect(await readPasted([text])).toBe(hash),
  )

  test.each([
    [hash.slice(4), /64 hex digits, and this has 60/],
    ['""', /nothing to explain/],
    ['entry.xdr', /does not exist/],
    ['{"auth": [],}', /a comma before/],
  ])('%s is refused with its cause', async (text, cause) => {
    await expect(readPasted([text])).rejects.toThrow(cause)
  })
})

test('a bare TOML date that does not exist is refused, and is not looked for in text or comments', () => {
  const read = (day) =>
    parseData(`name = "2030-02-31" # 2030-02-32\nexpiresAt = ${day}T18:00:00Z`, 'It')
  expect(read('2028-02-29').expiresAt).toBe('2028-02-29T18:00:00.000Z')
  expect(() => read('2030-02-30')).toThrow(/2030-02-30, which does not exist/)
})
