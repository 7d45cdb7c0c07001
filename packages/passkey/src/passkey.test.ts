import { createHash } from 'node:crypto'
import { decodeCBOR, encodeCBOR } from '@levischuck/tiny-cbor'
import { p256 } from '@noble/curves/nist.js'
import { verifyAuthenticationResponse, verifyRegistrationResponse } from '@simplewebauthn/server'
import { compactSignature, decodeAssertion } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { codeOf, softwareAuthenticator, testKey, testPasskey } from '#support'
import { identifyPasskey, passkeySigner, registerPasskey } from './index.ts'

const digest = new Uint8Array(32).fill(0xfb)

/** A software authenticator that records each ceremony, and lets a test change what it returns. */
function watched(change = (response) => response) {
  const device = softwareAuthenticator()
  const seen = []
  const wrap = (name) => async (options) => {
    const response = change(await device[name](options), name)
    seen.push({ options, response })
    return response
  }
  return { device, seen, authenticator: { create: wrap('create'), get: wrap('get') } }
}

const withAuthData = (edit) => (credential) => {
  const attestation = decodeCBOR(
    new Uint8Array(Buffer.from(credential.response.attestationObject, 'base64url')),
  )
  attestation.set('authData', edit(attestation.get('authData').slice()))
  const attestationObject = Buffer.from(encodeCBOR(attestation)).toString('base64url')
  return { ...credential, response: { ...credential.response, attestationObject } }
}

const withClientData = (changes) => (credential) => {
  const data = JSON.parse(Buffer.from(credential.response.clientDataJSON, 'base64url').toString())
  const clientDataJSON = Buffer.from(JSON.stringify({ ...data, ...changes })).toString('base64url')
  return { ...credential, response: { ...credential.response, clientDataJSON } }
}

const withKey = (edit) =>
  withAuthData((data) => {
    const key = decodeCBOR(data.slice(87))
    edit(key)
    return Uint8Array.of(...data.subarray(0, 87), ...encodeCBOR(key))
  })

describe('a DER signature', () => {
  const { ORDER } = p256.Point.Fn
  const hex = (value) => value.toString(16).padStart(64, '0')
  const field = (tag, content) => tag + (content.length / 2).toString(16).padStart(2, '0') + content
  const der = (r, s, after = '') =>
    Buffer.from(field('30', field('02', r) + field('02', s)) + after, 'hex')
  const large = ORDER - 5n

  test.each([
    ['a high S', der(`00${hex(large)}`, `00${hex(large)}`), large, 5n],
    ['short integers', der('01', '0102'), 1n, 258n],
    ['zero padding', der(`0000${hex(1n)}`, hex(2n)), 1n, 2n],
    ['no sign byte', der(hex(large), '02'), large, 2n],
  ])('with %s becomes 64 bytes with a low S', (_, bytes, r, s) => {
    expect(Buffer.from(compactSignature(bytes)).toString('hex')).toBe(hex(r) + hex(s))
  })

  test.each([
    ['zero', der('00', '01')],
    ['an integer past the order', der('01', `00${hex(ORDER)}`)],
    ['trailing bytes', der('01', '01', '00')],
    ['a missing byte', der('01', '0102').subarray(0, -1)],
    ['nothing', new Uint8Array()],
  ])('with %s is refused', (_, bytes) => {
    expect(compactSignature(bytes)).toBeUndefined()
  })
})

describe('registration', () => {
  test("asks for a discoverable, verified P-256 key, and SimpleWebAuthn's server accepts both ceremonies", async () => {
    const { authenticator, seen } = watched()
    await (await registerPasskey({ userName: ' Ada ', authenticator })).sign(digest)
    const [created, got] = seen
    expect(created.options).toMatchObject({
      user: { name: 'Ada' },
      pubKeyCredParams: [{ alg: -7 }],
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    })
    expect(got.options.userVerification).toBe('required')
    const site = { expectedOrigin: 'http://localhost', expectedRPID: 'localhost' }
    const { registrationInfo } = await verifyRegistrationResponse({
      ...site,
      response: created.response,
      expectedChallenge: created.options.challenge,
    })
    const { verified } = await verifyAuthenticationResponse({
      ...site,
      ...registrationInfo,
      response: got.response,
      expectedChallenge: got.options.challenge,
    })
    expect(verified).toBe(true)
  })

  test('reads the COSE key, whatever getPublicKey() gave, also with extensions after it', async () => {
    const extended = withAuthData((data) => Uint8Array.of(...data, 0xa0))
    const { authenticator } = watched((response, name) =>
      name === 'get'
        ? response
        : extended({ ...response, response: { ...response.response, publicKey: 'AAAA' } }),
    )
    const passkey = await registerPasskey({ userName: 'a', authenticator })
    expect(decodeAssertion(await passkey.sign(digest)).signature).toHaveLength(64)
  })

  test.each([
    ['an Ed25519 key', withKey((key) => key.set(1, 1).set(3, -8).set(-1, 6)), /not a P-256 key/],
    ['a P-384 key', withKey((key) => key.set(-1, 2)), /not a P-256 key/],
    [
      'a point off the curve',
      withKey((key) => key.set(-3, new Uint8Array(32).fill(1))),
      /not on the P-256 curve/,
    ],
    ['a short coordinate', withKey((key) => key.set(-2, new Uint8Array(31))), /wrong size/],
    ['no key', withAuthData((data) => data.with(32, 0x05)), /without a key/],
    [
      'one that is backed up and not eligible for backup',
      withAuthData((data) => data.with(32, data[32] | 0x10)),
      /backup flags/,
    ],
    ['the answer to another challenge', withClientData({ challenge: 'AAAA' }), /another request/],
    ['the answer to a sign-in', withClientData({ type: 'webauthn.get' }), /another request/],
    ['no answer', () => null, /cannot be read/],
    ['cut data', withAuthData((data) => data.subarray(0, 60)), /cannot be read/],
    [
      'one that the browser gives another id',
      (made) => ({ ...made, rawId: 'AAAA' }),
      /different ids/,
    ],
  ])('refuses %s', async (_, change, cause) => {
    await expect(registerPasskey({ userName: 'a', ...watched(change) })).rejects.toMatchObject({
      code: 'PASSKEY_INVALID',
      message: expect.stringMatching(cause),
    })
  })

  test('refuses a credential id that is longer than WebAuthn allows', async () => {
    const authenticator = softwareAuthenticator({ credentialIdBytes: 1024 })
    await expect(registerPasskey({ userName: 'a', authenticator })).rejects.toThrow(/1024 bytes/)
  })

  test('takes a synced passkey of the site that was named, and none of another site', async () => {
    const register = (change) =>
      codeOf(registerPasskey({ userName: 'a', rpId: 'app.example', ...watched(change) }))
    expect(await register(withAuthData((data) => data.with(32, data[32] | 0x18)))).toBe('OK')
    expect(await register(withAuthData((data) => data.fill(0, 0, 32)))).toBe('PASSKEY_INVALID')
  })

  test('excludes only those of the signers that are passkeys', async () => {
    const [{ authenticator, seen }, first] = [watched(), await testPasskey()]
    await registerPasskey({ userName: 'a', authenticator, exclude: [testKey(), first] })
    expect(seen[0].options.excludeCredentials.map(({ id }) => id)).toEqual([first.credentialId])
  })

  test('under the same name does not replace the first passkey', async () => {
    const { authenticator, seen } = watched()
    const first = await registerPasskey({ userName: 'same', authenticator })
    await registerPasskey({ userName: 'same', authenticator })
    expect(seen[0].options.user.id).not.toBe(seen[1].options.user.id)
    expect(await codeOf(first.sign(digest))).toBe('OK')
  })

  test('is refused by a device that holds an excluded passkey', async () => {
    const first = await testPasskey()
    const register = (authenticator) =>
      codeOf(registerPasskey({ userName: 'b', authenticator, exclude: [first] }))
    expect(await register(first.authenticator)).toBe('PASSKEY_EXISTS')
    expect(await register(softwareAuthenticator())).toBe('OK')
  })

  test('without a browser says so', async () => {
    expect(await codeOf(registerPasskey({ userName: 'a' }))).toBe('PASSKEY_UNSUPPORTED')
  })
})

describe('signing', () => {
  test('puts the digest in the client data as 43 unpadded base64url characters', async () => {
    const { clientData } = decodeAssertion(await (await testPasskey()).sign(digest))
    expect(JSON.parse(Buffer.from(clientData).toString()).challenge).toBe(
      '-_v7'.concat('-_v7'.repeat(9), '-_s'),
    )
  })

  test.each([Buffer.from(digest).toString('hex'), 'x'.repeat(32), new Uint8Array(31)])(
    'refuses %o as a digest, before the prompt',
    async (input) => {
      const passkey = await testPasskey()
      expect(await codeOf(passkey.sign(input))).toBe('INVALID_INPUT')
      expect(passkey.authenticator.prompts).toBe(1)
    },
  )

  test('refuses an authenticator that does not verify its user, and says so', async () => {
    const passkey = await testPasskey()
    passkey.authenticator.verifiesUser = false
    await expect(passkey.sign(digest)).rejects.toMatchObject({
      code: 'PASSKEY_NOT_VERIFIED',
      message: expect.stringMatching(/PIN/),
    })
    expect(await codeOf(registerPasskey({ userName: 'a', ...passkey }))).toBe(
      'PASSKEY_NOT_VERIFIED',
    )
  })

  test('can be tried again after a cancelled prompt', async () => {
    const passkey = await testPasskey()
    passkey.authenticator.cancels = true
    expect(await codeOf(passkey.sign(digest))).toBe('PASSKEY_CANCELLED')
    passkey.authenticator.cancels = false
    expect(await codeOf(passkey.sign(digest))).toBe('OK')
  })

  test.each([
    ['returns nothing', async () => null, 'PASSKEY_INVALID'],
    [
      'throws what means a duplicate only in registration',
      () => Promise.reject(new DOMException('The page is not active.', 'InvalidStateError')),
      'PASSKEY_UNSUPPORTED',
    ],
  ])('has a fitting code when the browser %s', async (_, get, code) => {
    const { keyData } = await testPasskey()
    expect(await codeOf(passkeySigner({ keyData, authenticator: { get } }).sign(digest))).toBe(code)
  })

  test.each([
    ['NotAllowedError', 'The document is not focused.', 'PASSKEY_BLOCKED', /focus/],
    [
      'NotAllowedError',
      'The operation is not allowed at this time because the page does not have focus.',
      'PASSKEY_BLOCKED',
      /focus/,
    ],
    ['OperationError', 'A request is already pending.', 'PASSKEY_BLOCKED', /still open/],
    ['NotAllowedError', 'A user activation is required.', 'PASSKEY_BLOCKED', /after a click/],
    [
      'NotAllowedError',
      'The origin of the document is not the same as its ancestors.',
      'PASSKEY_UNSUPPORTED',
      /frame/,
    ],
    [
      'NotAllowedError',
      'WebAuthn is not supported on sites with TLS certificate errors.',
      'PASSKEY_UNSUPPORTED',
      /certificate/,
    ],
  ])('does not call it cancelled when the browser says %s: %s', async (name, said, code, cause) => {
    const refuse = () => Promise.reject(new DOMException(said, name))
    const authenticator = { get: refuse, create: refuse }
    const { keyData } = await testPasskey()
    for (const prompt of [
      () => passkeySigner({ keyData, authenticator }).sign(digest),
      () => registerPasskey({ userName: 'a', authenticator }),
    ]) {
      const error = await prompt().catch((thrown) => thrown)
      expect(error).toMatchObject({ code, message: expect.stringMatching(cause) })
      expect(error.message).not.toMatch(/cancel/i)
    }
  })

  test('notices stored key data that is not this passkey’s', async () => {
    const [passkey, other] = [await testPasskey(), await testPasskey()]
    const keyData = Uint8Array.of(...other.keyData.subarray(0, 65), ...passkey.keyData.subarray(65))
    expect(await codeOf(passkeySigner({ ...passkey, keyData }).sign(digest))).toBe(
      'PASSKEY_INVALID',
    )
  })
})

test('a passkey is narrowed to two keys by one signature, and to one by two', async () => {
  const passkey = await testPasskey()
  const { candidates, settle } = await identifyPasskey(passkey)
  expect(candidates.map(({ keyData }) => keyData)).toContainEqual(passkey.keyData)
  expect((await settle()).keyData).toEqual(passkey.keyData)
})

test('a passkey is not identified by its answer to another challenge', async () => {
  const { authenticator } = await testPasskey()
  const get = (options) => authenticator.get({ ...options, challenge: 'AAAA' })
  await expect(identifyPasskey({ authenticator: { get } })).rejects.toMatchObject({
    code: 'PASSKEY_INVALID',
    message: expect.stringMatching(/signs something else/),
  })
})

describe('a credential id', () => {
  const register = (credentialIdBytes) => {
    const authenticator = softwareAuthenticator({ credentialIdBytes })
    return registerPasskey({ userName: 'a', authenticator }).then((passkey) => ({
      passkey,
      authenticator,
    }))
  }

  test.each([16, 191])('of %i bytes is in the key data whole', async (size) => {
    const { passkey } = await register(size)
    expect(Buffer.from(passkey.keyData.subarray(65)).toString('base64url')).toBe(
      passkey.credentialId,
    )
  })

  test('of 192 bytes is there as a mark and its SHA-256, on which addresses depend', async () => {
    const { passkey } = await register(192)
    const hash = createHash('sha256')
      .update(Buffer.from(passkey.credentialId, 'base64url'))
      .digest()
    expect(Buffer.from(passkey.keyData.subarray(65))).toEqual(
      Buffer.concat([Buffer.from('starlatch:sha256'), hash]),
    )
  })

  test('that is long is asked for if it was kept, and is otherwise left to the person', async () => {
    const { passkey, authenticator } = await register(300)
    const { keyData, credentialId } = passkey
    const fromKeyData = passkeySigner({ keyData, authenticator })
    expect(await codeOf(passkeySigner({ ...fromKeyData, authenticator }).sign(digest))).toBe('OK')
    await registerPasskey({ userName: 'the newest, which the person picks', authenticator })
    await expect(fromKeyData.sign(digest)).rejects.toThrow(/another of this site's passkeys/)
    expect(await codeOf(passkeySigner({ keyData, credentialId, authenticator }).sign(digest))).toBe(
      'OK',
    )
  })

  test('that is long can be excluded', async () => {
    const { passkey, authenticator } = await register(1023)
    const exclude = [{ keyData: passkey.keyData }, passkey]
    expect(await codeOf(registerPasskey({ userName: 'b', authenticator, exclude }))).toBe(
      'PASSKEY_EXISTS',
    )
  })
})

describe('what a native bridge returns', () => {
  const inBase64 = (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, text]) => [
        name,
        Buffer.from(text, 'base64url').toString('base64'),
      ]),
    )

  test.each([
    [
      'padded, plain base64',
      ({ id, rawId, response }) => ({ ...inBase64({ id, rawId }), response: inBase64(response) }),
    ],
    ['no rawId', ({ id, response }) => ({ id, response })],
  ])('is read when it has %s', async (_, change) => {
    const { authenticator } = watched(change)
    const account = StrKey.encodeContract(digest)
    const passkey = await registerPasskey({ userName: 'a', authenticator, account })
    const { account: named, settle } = await identifyPasskey({ authenticator })
    expect([named, (await settle()).keyData]).toEqual([account, passkey.keyData])
  })

  test.each([undefined, null, '', 'not base64 at all', 'dXNlci0x'])(
    'says nothing of its purpose with the user handle %o',
    async (userHandle) => {
      const { authenticator } = watched((given) => ({
        ...given,
        response: { ...given.response, userHandle },
      }))
      await registerPasskey({ userName: 'a', authenticator })
      expect((await identifyPasskey({ authenticator })).purpose).toBe('unknown')
    },
  )
})
