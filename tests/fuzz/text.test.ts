// What people type, paste and save.
import {
  approvalLink,
  createRequest,
  describeTerms,
  mergeRequests,
  pairingLink,
  readPairingLink,
  reviewApproval,
} from '@starlatch/client'
import {
  decodeText,
  durationText,
  formatAmount,
  formatKey,
  parseAddress,
  parseAmount,
  parseDomain,
  parseDuration,
  parseKey,
  parseUrl,
} from '@starlatch/core'
import { verifyAuditLog } from '@starlatch/server'
import { stringify } from 'smol-toml'
import { expect, test } from 'vitest'
import { fundedAccount, testKey, transfer, useLocalnet, XLM } from '#support'
import { parseData } from '../../apps/cli/src/files/read-data.ts'
import { canonical, FIRST_PREVIOUS, signRecord } from '../../packages/server/src/audit/record.ts'
import { bytesNear, expectTakenOrRefused, textsNear } from './survives.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const key = testKey()
const terms = {
  expiresIn: '24h',
  spend: [{ token: 'XLM', limit: '50', per: '1d', maxPerCall: '5', to: [key.publicKey] }],
  calls: [{ contract: net.contracts.factory, functions: ['address'] }],
  login: ['shop.example'],
}
const same = (value) => value

test.each([
  [
    'an amount',
    ['6.5', '1000', '.0000001'],
    (text) => parseAmount(text, 7),
    (units) => formatAmount(units, 7),
  ],
  ['a duration', ['24h', '7 days'], (text) => parseDuration(text, 'It'), durationText],
  [
    'a domain',
    ['shop.example', 'localhost:8080', '[::1]:80'],
    (text) => parseDomain(text, 'It'),
    same,
  ],
  ['a URL', ['https://shop.example/a?b=c'], (text) => parseUrl(text, 'It').href, same],
  ['an address', [key.publicKey, owner.address], (text) => parseAddress(text, 'GMC', 'It'), same],
  ['a key', [formatKey(owner.signers[0]), `account:${owner.address}`], parseKey, formatKey],
])(
  '%s is refused, or is read as a value that survives being written again',
  (_what, valid, parse, format) =>
    expectTakenOrRefused(textsNear(...valid), (text) => {
      const value = parse(text)
      expect(parse(format(value))).toEqual(value)
    }),
)

test('a file of any bytes is read or refused', () =>
  expectTakenOrRefused(bytesNear(Buffer.from('\ufefflimit = "5 €"\r\n', 'utf16le')), (bytes) =>
    expect(decodeText(bytes, 'It')).not.toContain('\r'),
  ))

test('a grant file is described or refused', () => {
  const dated = {
    startsAt: '2030-01-31T18:00Z',
    expiresAt: '2030-02-01T18:00Z',
    login: ['a.example'],
  }
  return expectTakenOrRefused(
    textsNear(JSON.stringify(terms), stringify(terms), stringify(dated)),
    (text) => describeTerms(net.client, parseData(text, 'It')),
  )
})

test('a pairing link is described or refused', () => {
  const [start, payload] = pairingLink(net.url, { ...terms, key, name: 'shopper' }).split('/pair/')
  return expectTakenOrRefused(textsNear(Buffer.from(payload, 'base64url').toString()), (json) =>
    describeTerms(
      net.client,
      readPairingLink(`${start}/pair/${Buffer.from(json).toString('base64url')}`),
    ),
  )
})

test('an approval link is reviewed or refused', async () => {
  const request = {
    ...{ kind: 'payment', id: '1', network: net.networkPassphrase, account: owner.address },
    ...{ key: key.publicKey, token: net.contracts.nativeToken, to: key.publicKey, units: '5' },
    ...{ endsAt: 2e9, lastLedger: 100, reason: 'a plan' },
  }
  const link = await approvalLink(net.url, request, key)
  const payload = link.split('/').at(-2)
  await expectTakenOrRefused(textsNear(Buffer.from(payload, 'base64url').toString()), (json) =>
    reviewApproval(owner, link.replace(payload, Buffer.from(json).toString('base64url'))),
  )
})

test('a signing request is merged or refused', async () => {
  const request = await createRequest(owner, transfer(net, owner.address, key.publicKey, XLM))
  await expectTakenOrRefused(textsNear(JSON.stringify(request)), (text) =>
    mergeRequests(net.client, [text, request]),
  )
})

test('a line of the audit log verifies only as it was signed', async () => {
  const record = {
    version: 1,
    seq: 1,
    time: '2030-01-31T18:00:00Z',
    type: 'login',
    previous: FIRST_PREVIOUS,
  }
  const line = canonical(
    await signRecord({ ...record, data: { sub: 'é', role: ['admin', 1] } }, key),
  )
  await expectTakenOrRefused(textsNear(line), async (text) => {
    const { records } = await verifyAuditLog([text], { keys: [key.publicKey] })
    expect(text.trim()).toBe(records === 1 ? line : '')
  })
})
