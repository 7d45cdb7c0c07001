import { testKey } from '@starlatch/testing'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { codeOf } from '#support'
import { ed25519Signer } from '../account/ed25519-signer.ts'
import { parseAddress } from './address.ts'
import { parseDomain } from './domain.ts'
import { parseDuration } from './duration.ts'
import { decodeText } from './text.ts'
import { parseTime } from './time.ts'
import { readXdr } from './xdr.ts'

const key = testKey()

describe('an address', () => {
  test('may have any case, and space around it', () => {
    expect(parseAddress(`\ufeff ${key.publicKey.toLowerCase()}\r\n`, 'G', 'It')).toBe(key.publicKey)
  })
  test('may have the invisible marks that a chat app puts around it', () => {
    expect(parseAddress(`\u2066${key.publicKey}\u2069\u200b`, 'G', 'It')).toBe(key.publicKey)
  })
  test('that was cut short in copying is called so', () => {
    expect(() => parseAddress(key.publicKey.slice(0, -1), 'G', 'It')).toThrow(/too few/)
  })
  test('with a typo, or of the wrong kind, is refused by name', () => {
    const typo = key.publicKey.replace(/.$/, (last) => (last === 'A' ? 'B' : 'A'))
    expect(() => parseAddress(typo, 'G', 'It')).toThrow(/typo/)
    expect(() => parseAddress(key.publicKey, 'C', 'It')).toThrow(/C… address/)
  })
  test('that is a secret key is not repeated in the error', () => {
    expect(() => parseAddress(key.secret, 'G', 'It')).toThrow(/^[^S]*this is a secret key/)
  })
})

test('a secret key may have any case, and a wrong one is not repeated', () => {
  expect(ed25519Signer(` ${key.secret.toLowerCase()}\n`).publicKey).toBe(key.publicKey)
  expect(() => ed25519Signer(key.secret.slice(1))).toThrow(/not one, or has a typo\.$/)
  expect(() => ed25519Signer(key.publicKey)).toThrow(/a public key/)
})

describe('a duration', () => {
  test.each([
    ['24h', 86_400],
    [' 7 Days ', 604_800],
    ['90m', 5400],
    ['1W', 604_800],
  ])('%s is %i s', (text, seconds) => {
    expect(parseDuration(text, 'It')).toBe(seconds)
  })
  test.each(['1M', '0d', '1.5h', '24', 24, '-1h'])('%s is refused', async (text) => {
    expect(await codeOf(() => parseDuration(text, 'It'))).toBe('INVALID_DURATION')
  })
})

describe('a time', () => {
  test.each([
    ['2028-02-29T18:00Z', '2028-02-29T18:00:00.000Z'],
    ['\u200e2030-01-31 18:00:05 utc', '2030-01-31T18:00:05.000Z'],
    ['2030-01-31t18:00:05.123456+0530', '2030-01-31T12:30:05.123Z'],
    ['2030-01-31 18:00:00-08', '2030-02-01T02:00:00.000Z'],
    ['2030-01-31T24:00Z', '2030-02-01T00:00:00.000Z'],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [new Date(8.64e15), '+275760-09-13T00:00:00.000Z'],
  ])('%s is %s', (value, iso) => {
    expect(parseTime(value, 'It').toISOString()).toBe(iso)
  })
  test.each([
    ['2030-02-30T18:00Z', /does not exist/],
    ['2030-02-29 18:00 UTC', /does not exist/],
    ['2030-04-31T18:00+02:00', /does not exist/],
    ['2030-31-01 18:00Z', /does not exist/],
    ['2030-01-31T24:61Z', /does not exist/],
    ['2030-01-31 18:00:61 UTC', /does not exist/],
    ['2030-01-31 18:00 +25:00', /does not exist/],
    ['0030-01-31 18:00 UTC', /before 1970/],
    ['20300-01-31T18:00Z', /with its zone/],
    ['2030-01-31T18:00', /with its zone/],
    ['01/02/2030 18:00Z', /with its zone/],
    [1_900_000_000, /with its zone/],
    [new Date(Number.NaN), /this Date is not/],
    [new Date(1_900_000_000), /seconds taken for milliseconds/],
    [new Date(1_900_000_000_000 * 1000), /milliseconds taken for seconds/],
  ])('%s is refused, never moved to another day', (value, cause) => {
    expect(() => parseTime(value, 'It')).toThrow(cause)
  })
})

describe('a domain', () => {
  test.each([
    ['Example.COM', 'example.com'],
    [' localhost:8080\n', 'localhost:8080'],
    ['[::1]:80', '[::1]:80'],
  ])('%s is %s', (text, domain) => {
    expect(parseDomain(text, 'It')).toBe(domain)
  })
  test.each([
    ['https://example.com', /scheme/],
    ['bücher.example', /xn--/],
    ['\u212aexample.com', /xn--/],
    ['user@example.com', /host/],
    ['example.com:99999', /host/],
    ['', /host/],
  ])('%s is refused with its cause', (text, cause) => {
    expect(() => parseDomain(text, 'It')).toThrow(cause)
  })
})

describe('text', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le')
  test.each([
    ['UTF-8 with a mark', Buffer.from('\ufeffa=é\r\n')],
    ['UTF-16LE', utf16('\ufeffa=é\r\n')],
    ['UTF-16BE', utf16('\ufeffa=é\r\n').swap16()],
    ['UTF-16 without a mark', utf16('a=é\n')],
  ])('in %s is read', (_, bytes) => {
    expect(decodeText(bytes, 'It')).toBe('a=é\n')
  })
  test('in a legacy code page is refused, not garbled', () => {
    expect(() => decodeText(Buffer.from('a=é\n', 'latin1'), 'It')).toThrow(/Save it as UTF-8/)
  })
})

describe('XDR', () => {
  const value = xdr.ScVal.scvString('some text that is long enough to wrap')
  test.each([
    ['base64 wrapped into lines', ` ${value.toXdr('base64').replace(/.{20}/g, '$&\r\n')}`],
    ['bytes', value.toXdr()],
    ["another SDK's object", { toXDR: () => Buffer.from(value.toXdr()) }],
  ])('is taken as %s', (_, input) => {
    expect(readXdr(xdr.ScVal, input, 'It')).toEqual(value)
  })

  const nested = (depth) =>
    Buffer.from(`${'000000100000000100000001'.repeat(depth)}00000001`, 'hex')
  test.each([
    ['junk', '%%%', 'INVALID_XDR'],
    ['a number', 5, 'INVALID_XDR'],
    ['trailing bytes', Uint8Array.of(...value.toXdr(), 0, 0, 0, 0), 'INVALID_XDR'],
    ['a huge declared length', Buffer.from('00000010000000017fffffff', 'hex'), 'INVALID_XDR'],
    ['modest nesting', nested(50), 'OK'],
    ['deep nesting', nested(5000), 'INVALID_XDR'],
    ['a megabyte', 'A'.repeat(1 << 20), 'TOO_LARGE'],
  ])('with %s gives $2', async (_, input, code) => {
    expect(await codeOf(() => readXdr(xdr.ScVal, input, 'It'))).toBe(code)
  })
})
