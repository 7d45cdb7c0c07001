import { buildAuthorizationEntryPreimage, hash, Networks } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import { codeOf } from '#support'
import {
  authDigest,
  bytesToHex,
  callToInvocation,
  entryToXdr,
  newEntry,
  proofFromScVal,
  proofToScVal,
  signatureExpiration,
  signaturePayload,
} from '../../index.ts'

const account = 'CA3D5KRYM6CB7OWQ6TWYRR3Z4T7GNZLKERYNZGGA5SOAOPIFY6YQGAXE'
const invocation = callToInvocation({ contract: account, method: 'hello' })

test('the digest is the one of stellar-accounts 0.8', () => {
  const digest = authDigest({ account, payload: new Uint8Array(32).fill(7), ruleIds: [0, 1] })
  expect(bytesToHex(digest)).toBe(
    'da044cadae24af970e886e14062e3e0b30707d751dccfbce1b2d22feff7c6713',
  )
})

test.each(['v2', 'legacy'])("the payload of %s credentials is the SDK's", (credentials) => {
  const entry = newEntry({ address: account, invocation, expiration: 9, credentials })
  const preimage = buildAuthorizationEntryPreimage(entryToXdr(entry), 9, Networks.TESTNET)
  expect(bytesToHex(signaturePayload(entry, Networks.TESTNET))).toBe(
    bytesToHex(hash(preimage.toXdr())),
  )
})

test('keys on one verifier are in byte order, not in the order of their XDR', () => {
  const signatures = [Uint8Array.of(2), Uint8Array.of(1, 0)].map((keyData) => ({
    signer: { type: 'external', verifier: account, keyData },
    signature: new Uint8Array(),
  }))
  const proof = proofFromScVal(proofToScVal({ ruleIds: [0], signatures }))
  expect(proof.signatures.map(({ signer }) => bytesToHex(signer.keyData))).toEqual(['0100', '02'])
})

test('a signature lives about five minutes by default, and a day at most', async () => {
  expect(signatureExpiration(1000)).toBe(1060)
  expect(signatureExpiration(1000, 17_280)).toBe(18_280)
  for (const ledgers of [17_281, 0, 1.5]) {
    expect(await codeOf(() => signatureExpiration(1000, ledgers))).toBe('SIGNATURE_TOO_LONG_LIVED')
  }
})
