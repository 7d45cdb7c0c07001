import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { verifyAuthenticationResponse, verifyRegistrationResponse } from '@simplewebauthn/server'
import { registerPasskey } from 'starlatch/passkey'
import { softwareAuthenticator } from 'starlatch/testing'
import { assertionFault } from '../packages/core/src/index.ts'
import { assertionOf } from '../packages/passkey/src/response.ts'
import { cycle, faster, inTurns, type Result, timed, times } from './measure.ts'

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
  return { keyData, digest, response, expectedChallenge, credential }
}

function compare(assertions: Awaited<ReturnType<typeof newAssertion>>[]) {
  const next = cycle(assertions)
  return inTurns(20, {
    ours: () =>
      timed(150, () => {
        const { response, keyData, digest } = next()
        assert.equal(assertionFault(assertionOf(response), keyData, digest), undefined)
      }),
    peer: () =>
      timed(50, async () => {
        assert((await verifyAuthenticationResponse({ ...site, ...next() })).verified)
      }),
  })
}

/** A process keeps some 1,000 keys imported, so among 1,500 that take turns each is new to it. */
export async function run(): Promise<Result[]> {
  const assertions = await times(1500, newAssertion)
  return [
    faster(
      'Verify a passkey assertion, of a key seen before',
      await compare(assertions.slice(0, 100)),
      4,
    ),
    faster('Verify a passkey assertion, of a new key', await compare(assertions), 4),
  ]
}
