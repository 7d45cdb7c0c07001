import assert from 'node:assert/strict'
import { createPublicKey, hash, randomBytes, verify } from 'node:crypto'
import { verifyAuthenticationResponse, verifyRegistrationResponse } from '@simplewebauthn/server'
import { registerPasskey } from 'starlatch/passkey'
import { softwareAuthenticator } from 'starlatch/testing'
import { assertionFault, p256Jwk } from '../packages/core/src/index.ts'
import { assertionOf } from '../packages/passkey/src/response.ts'
import { cycle, faster, inTurns, type Result, timed, times, within } from './measure.ts'

const site = { expectedOrigin: 'http://localhost', expectedRPID: 'localhost' }

/** A new passkey as each side would have stored it, and one assertion of it as a browser gives it. */
async function newAssertion() {
  const authenticator = softwareAuthenticator()
  let registered: Awaited<ReturnType<typeof verifyRegistrationResponse>> | undefined
  const { keyData } = await registerPasskey({
    userName: 'bench',
    authenticator: {
      get: authenticator.get,
      async create(options) {
        const response = await authenticator.create(options)
        const expectedChallenge = options.challenge
        registered = await verifyRegistrationResponse({ ...site, response, expectedChallenge })
        return response
      },
    },
  })
  assert(registered?.verified)
  const digest = randomBytes(32)
  const expectedChallenge = digest.toString('base64url')
  const response = await authenticator.get({ challenge: expectedChallenge })
  const { credential } = registered.registrationInfo
  const bare = bareInputs(keyData, response.response)
  return { keyData, digest, response, expectedChallenge, credential, bare }
}

/** What `node:crypto` takes, all decoded beforehand. Of the forms of a key, it imports PEM fastest. */
function bareInputs(
  keyData: Uint8Array,
  response: { authenticatorData: string; clientDataJSON: string; signature: string },
) {
  const key = createPublicKey({ key: p256Jwk(keyData.subarray(0, 65)), format: 'jwk' })
  const clientDataHash = hash('sha256', Buffer.from(response.clientDataJSON, 'base64url'), 'buffer')
  return {
    pem: key.export({ type: 'spki', format: 'pem' }),
    signed: Buffer.concat([Buffer.from(response.authenticatorData, 'base64url'), clientDataHash]),
    signature: Buffer.from(response.signature, 'base64url'),
  }
}

function compare(assertions: Awaited<ReturnType<typeof newAssertion>>[]) {
  // A side that shared its turn in the list with the others could come to only some of the keys.
  const next = cycle(assertions)
  const nextBare = cycle(assertions.map(({ bare }) => bare))
  const nextForPeer = cycle(assertions)
  return inTurns(40, {
    ours: () =>
      timed(150, () => {
        const { response, keyData, digest } = next()
        assert.equal(assertionFault(assertionOf(response), keyData, digest), undefined)
      }),
    platform: () =>
      timed(150, () => {
        const { pem, signed, signature } = nextBare()
        assert(verify('sha256', signed, pem, signature))
      }),
    peer: () =>
      timed(50, async () => {
        assert((await verifyAuthenticationResponse({ ...site, ...nextForPeer() })).verified)
      }),
  })
}

/** A process keeps some 1,000 keys imported, so among 1,500 that take turns each is new to it. */
export async function run(): Promise<Result[]> {
  const assertions = await times(1500, newAssertion)
  const seen = await compare(assertions.slice(0, 100))
  const unseen = await compare(assertions)
  const { ours, platform } = unseen
  return [
    faster('Verify a passkey assertion, of a key seen before', seen, 4),
    faster('Verify a passkey assertion, of a new key', unseen),
    within("The same, beside the platform's import and check", { ours, peer: platform }, 1.25),
  ]
}
