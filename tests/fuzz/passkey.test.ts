// What an authenticator returns.
import { assertionFault, compactSignature } from '@starlatch/core'
import { passkeySigner, registerPasskey } from '@starlatch/passkey'
import { expect, test } from 'vitest'
import { editBytes, softwareAuthenticator, testPasskey } from '#support'
import { assertionOf } from '../../packages/passkey/src/response.ts'
import { bytesNear, edits, expectTakenOrRefused, outcomesOf, textsNear } from './survives.ts'

const { authenticator, keyData } = await testPasskey()
const digest = new Uint8Array(32).fill(7)
const genuine = await authenticator.get({ challenge: Buffer.from(digest).toString('base64url') })

function edited({ response, ...rest }, field, changes) {
  const bytes = changes.reduce(editBytes, Buffer.from(response[field], 'base64url'))
  return { ...rest, response: { ...response, [field]: bytes.toString('base64url') } }
}

test('an attestation gives a key that a signer can be made of, or is refused', () => {
  const device = softwareAuthenticator()
  return expectTakenOrRefused(
    edits,
    async (changes) => {
      const create = async (options) =>
        edited(await device.create(options), 'attestationObject', changes)
      const passkey = await registerPasskey({
        userName: 'ada',
        authenticator: { ...device, create },
      })
      expect(passkeySigner(passkey).keyData).toEqual(passkey.keyData)
    },
    2,
  )
})

test.each(['authenticatorData', 'clientDataJSON', 'signature'])(
  'an assertion with a changed %s is refused',
  (field) =>
    expectTakenOrRefused(edits, async (changes) => {
      const response = edited(genuine, field, changes)
      await passkeySigner({ keyData, authenticator: { get: async () => response } }).sign(digest)
      expect(assertionOf(response)).toEqual(assertionOf(genuine))
    }),
)

test('client data of any text is refused unless it is what was signed', async () => {
  const assertion = assertionOf(genuine)
  const signed = Buffer.from(assertion.clientData).toString()
  const faults = new Set()
  await outcomesOf(textsNear(signed), (text) => {
    const fault = assertionFault({ ...assertion, clientData: Buffer.from(text) }, keyData, digest)
    expect(fault === undefined).toBe(text === signed)
    faults.add(fault)
  })
  expect([...faults]).toEqual(
    expect.arrayContaining(['it signs something else', 'this key did not make it']),
  )
})

test('a DER signature becomes 64 bytes, or nothing', async () => {
  const lengths = new Set()
  await outcomesOf(bytesNear(Buffer.from(genuine.response.signature, 'base64url')), (bytes) =>
    lengths.add(compactSignature(bytes)?.length),
  )
  expect(lengths).toEqual(new Set([64, undefined]))
})
