// Grants, links and requests that come from a file or a stranger, and so may hold anything.
import {
  createRequest,
  describeTerms,
  explain,
  findToken,
  grantSession,
  mergeRequests,
  namedTokens,
  pairingLink,
  readPairingLink,
} from '@starlatch/client'
import { entryFromXdr, entryToXdr, muxedAddress, proofToScVal, readXdr } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { describe, expect, test } from 'vitest'
import { fundedAccount, testKey, transfer, useLocalnet, XLM } from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const key = testKey().publicKey
const limit = { token: 'XLM', limit: '1' }
const grant = { key, expiresIn: '1h', spend: [limit] }
const list = (length, item) => Array.from({ length }, (_, i) => item(i))
const refusal = (code, cause) =>
  expect.objectContaining({ code, message: expect.stringMatching(cause) })

function contractNumber(number) {
  const id = new Uint8Array(32)
  new DataView(id.buffer).setUint32(0, number)
  return StrKey.encodeContract(id)
}

describe('a field that is null is named', () => {
  test.each([
    ['name', { name: null }],
    ['expiresIn', { expiresIn: null }],
    ['spend', { spend: null }],
    ['token', { spend: [{ ...limit, token: null }] }],
    ['limit', { spend: [{ ...limit, limit: null }] }],
    ['per', { spend: [{ ...limit, per: null }] }],
    ['maxPerCall', { spend: [{ ...limit, maxPerCall: null }] }],
  ])('in a grant and in a pairing request: %s', async (field, change) => {
    const named = new RegExp(`[\`.]${field}\``)
    await expect(grantSession(owner, { ...grant, ...change })).rejects.toThrow(named)
    expect(() => pairingLink(net.url, { ...grant, ...change })).toThrow(named)
  })
})

describe('a pairing link', () => {
  test('holds the largest grant', async () => {
    const to = list(16, (i) => muxedAddress(key, BigInt(i)))
    const functions = list(16, (i) => `f${i}`.padEnd(32, '_'))
    const largest = {
      ...grant,
      spend: list(8, (i) => ({ ...limit, per: `${i + 1}d`, to })),
      calls: list(16, (i) => ({ contract: contractNumber(i), functions })),
      login: list(16, (i) => `${'a'.repeat(60)}.${'b'.repeat(60)}.c${i}`),
    }
    expect(readPairingLink(pairingLink(net.url, largest))).toEqual(largest)
  })

  test('that is too long to be read is not made either', () => {
    const tooLong = refusal('INVALID_GRANT', /may have 64000 characters/)
    expect(() => pairingLink(net.url, { ...grant, login: ['a'.repeat(50_000)] })).toThrow(tooLong)
    expect(() => readPairingLink(`#/pair/${'A'.repeat(64_000)}`)).toThrow(tooLong)
  })

  test('that nests without end is refused', () => {
    const json = `{"version":1,"grant":{"name":${'['.repeat(20_000)}${']'.repeat(20_000)}}}`
    const link = `#/pair/${Buffer.from(json).toString('base64url')}`
    expect(() => readPairingLink(link)).toThrow(refusal('INVALID_GRANT', /^.{1,200}$/))
  })
})

test('a grant with 20,000 wrong items gets one short refusal', async () => {
  await expect(describeTerms(net.client, { login: list(20_000, Number) })).rejects.toEqual(
    refusal('INVALID_GRANT', /^`login.{1,100}$/),
  )
})

describe('a signing request', async () => {
  const request = await createRequest(owner, transfer(net, owner.address, key, XLM))
  const reading = (text) => () => mergeRequests(net.client, [text])

  test('is read up to 1 MiB', () => {
    expect(reading(JSON.stringify(request).padEnd(2 ** 20))()).toEqual(request)
    expect(reading(JSON.stringify(request).padEnd(2 ** 20 + 1))).toThrow(
      refusal('TOO_LARGE', /MiB/),
    )
  })

  test('with no `networkPassphrase` says so', () => {
    expect(reading({ ...request, networkPassphrase: undefined })).toThrow(
      refusal('INVALID_REQUEST', /`networkPassphrase` is missing/),
    )
  })

  test('that names unknown rules is explained in one line, however many they are', async () => {
    const entry = entryFromXdr(readXdr(xdr.SorobanAuthorizationEntry, request.auth[0], 'It'))
    async function linesFor(count) {
      const signature = proofToScVal({ ruleIds: list(count, (i) => 100 + i), signatures: [] })
      const { entries } = await explain(net.client, entryToXdr({ ...entry, signature }))
      return entries[0].status.filter((line) => line.includes('not known'))
    }
    expect(await linesFor(1)).toEqual(['It names rule 100, which is not known.'])
    expect(await linesFor(500)).toEqual([expect.stringMatching(/ 119, and 480 more\.$/)])
  })
})

test("a refusal lists only the first of a server's tokens", async () => {
  const specs = list(2000, (i) => [`T${i}`, { address: contractNumber(i), decimals: 7 }])
  const tokens = namedTokens(net.networkPassphrase, Object.fromEntries(specs))
  expect((await findToken({ ...net.client, tokens }, 't1999')).address).toBe(contractNumber(1999))
  await expect(findToken({ ...net.client, tokens }, 'EURO')).rejects.toEqual(
    refusal('UNKNOWN_TOKEN', /"T18", and 1981 more\.$/),
  )
})
