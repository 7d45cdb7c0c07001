import { createHash, generateKeyPairSync } from 'node:crypto'
import { ed25519 } from '@noble/curves/ed25519.js'
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js'
import { randomBytes, sha256, utf8ToBytes, verifyEd25519 } from '@starlatch/core'
import { openPkcs11Token } from '@starlatch/server'
import { StrKey } from '@stellar/stellar-sdk'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { closing, codeOf, keptLog, testKey } from '#support'
import { keyObjectOf, PIN, SOFTHSM, TOKEN, useSofthsm } from './softhsm.ts'

const key = testKey()
const newDevice = useSofthsm(key)
const digest = randomBytes(32)
const expected = await key.sign(digest)
const patiently = { timeout: 30_000 }

let device = null
let log = null
beforeEach(() => {
  device = newDevice()
  log = keptLog()
  for (const [name, value] of Object.entries(device.env)) vi.stubEnv(name, value)
})
afterEach(() => {
  vi.unstubAllEnvs()
  vi.useRealTimers()
})

const open = (options?) =>
  closing(
    openPkcs11Token({
      module: device.module,
      token: TOKEN,
      pin: PIN,
      logger: log.logger,
      ...options,
    }),
  )
const signerOf = async (options?) => (await open(options)).signer('signing')
const refusalOf = (promise) =>
  promise.then(
    () => 'OK',
    ({ code, message, cause }) => `${code}: ${cause?.message ?? message}`,
  )
const logged = () => log.logged.map(({ cause }) => cause)
const isRunning = (pid) => {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

test('SoftHSM signs as the same key does in memory, and holds two keys on one token', async () => {
  const token = await open({ module: SOFTHSM })
  const [signing, sponsor] = await Promise.all(['signing', 'sponsor'].map(token.signer))
  expect([signing.publicKey, await signing.sign(digest)]).toEqual([key.publicKey, expected])
  const address = StrKey.decodeEd25519PublicKey(sponsor.publicKey)
  expect(verifyEd25519(address, digest, await sponsor.sign(digest))).toBe(true)
  expect(await codeOf(signing.sign(new Uint8Array(31)))).toBe('INVALID_INPUT')
})

test.each([
  ['as many as it is told', { sessions: 6 }, undefined, 6],
  ['no more than the token allows', {}, 'two-sessions', 2],
])('signatures run at once, each in a session: %s', async (_what, options, fault, atOnce) => {
  if (fault) device.turnOn(fault)
  const signer = await signerOf(options)
  const before = device.signatures().length
  device.turnOn('hold')
  const digests = Array.from({ length: 40 }, () => randomBytes(32))
  const signatures = Promise.all(digests.map(signer.sign))
  // This loop runs while the device holds every one of them.
  await expect.poll(() => device.signatures().length - before, patiently).toBe(atOnce)
  expect(new Set(device.signatures().slice(before)).size).toBe(atOnce)
  device.turnOff('hold')
  expect(await signatures).toEqual(await Promise.all(digests.map(key.sign)))
  expect(device.logins()).toHaveLength(1)
})

test('a signature that finds no session in time is refused, and the connection is kept', async () => {
  const signer = await signerOf({ sessions: 1 })
  device.turnOn('hold')
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const [first, second] = [signer.sign(digest), refusalOf(signer.sign(digest))]
  await vi.advanceTimersByTimeAsync(5000)
  expect(await second).toMatch(/^SIGNER_UNAVAILABLE: .*sessions are busy/)
  device.turnOff('hold')
  expect([await first, device.logins().length]).toEqual([expected, 1])
})

test('closing lets a signature end, leaves no process, and opens nothing again', async () => {
  const token = await open()
  const signer = await token.signer('signing')
  const signature = signer.sign(digest)
  await token.close()
  expect(await signature).toEqual(expected)
  expect(await refusalOf(signer.sign(digest))).toMatch(/^SIGNER_UNAVAILABLE: .* was closed/)
  expect(device.logins().map(isRunning)).toEqual([false])
})

describe('at the start', () => {
  test.each([
    [{ module: 'no-such-module.so' }, /^INVALID_CONFIG: .*no-such-module.so" does not exist/],
    [{ module: import.meta.filename }, /^INVALID_CONFIG: .* cannot be loaded/],
    [{ token: 'other' }, /^SIGNER_UNAVAILABLE: .* no token "other". It has "starlatch"\.$/],
    [{ pin: '' }, /^INVALID_CONFIG: `pin` must be/],
    [{ pin: undefined }, /^INVALID_CONFIG: `pin` must be/],
    [{ pin: `${PIN}\n` }, /^INVALID_CONFIG: `pin` must be one line of text, and not empty\.$/],
    [{ sessions: 0 }, /^INVALID_CONFIG: `sessions` must be/],
  ])('%o is refused with no try of the PIN', async (options, cause) => {
    expect(await refusalOf(open(options))).toMatch(cause)
    expect(device.logins()).toEqual([])
  })

  test('a module that cannot start is named', async () => {
    vi.stubEnv('SOFTHSM2_CONF', `${device.env.SOFTHSM2_CONF}.missing`)
    expect(await refusalOf(open())).toMatch(/^SIGNER_UNAVAILABLE: .* did not start \(CKR_/)
  })

  test('of two tokens with one label, neither is given the PIN', async () => {
    device.addToken(TOKEN)
    expect(await refusalOf(open())).toMatch(/^INVALID_CONFIG: 2 tokens have the label/)
    expect(device.logins()).toEqual([])
  })

  test('a wrong PIN is tried once and not repeated, and the right one works after it', async () => {
    const refusal = await refusalOf(open({ pin: 'not-the-pin' }))
    expect(refusal).toMatch(/^KEY_LOCKED: The PIN of token "starlatch" is wrong/)
    expect(refusal).not.toContain('not-the-pin')
    expect(device.logins().map(isRunning)).toEqual([false])
    expect(await refusalOf(open())).toBe('OK')
  })

  test.each([
    ['last-try', /^KEY_LOCKED: .* locks at the next wrong PIN/],
    ['locked', /^KEY_LOCKED: .* is locked/],
  ])('a token that says %s is given no PIN', async (fault, cause) => {
    device.turnOn(fault)
    expect(await refusalOf(open())).toMatch(cause)
    expect(device.logins()).toEqual([])
  })

  test('a key that cannot serve is refused by its cause', async () => {
    const ed25519Type = '--key-type EC:edwards25519'
    device.generate('twice', '10')
    device.generate('twice', '11')
    device.generate('p256', '12', '--key-type EC:prime256v1')
    device.importKey('ed448', '13', generateKeyPairSync('ed448').privateKey)
    device.generate('pin-each-time', '14', `${ed25519Type} --always-auth`)
    device.generate('ecdsa-only', '15', `${ed25519Type} --allowed-mechanisms ECDSA`)
    device.generate('no-public', '16')
    device.tool('--delete-object --type pubkey --id 16')
    // One pair's private half, and another's public half.
    device.generate('mixed', '17')
    device.generate('mixed', '18')
    device.tool('--delete-object --type pubkey --id 17')
    device.tool('--delete-object --type privkey --id 18')
    const causes = {
      absent: /no private key with the label "absent"/,
      twice: /several private keys with the label "twice"/,
      p256: /"p256" on the token is not an Ed25519 key/,
      ed448: /"ed448" on the token is not an Ed25519 key/,
      'pin-each-time': /asks for the PIN at each signature/,
      'ecdsa-only': /does not allow CKM_EDDSA/,
      'no-public': /needs exactly one public key/,
      mixed: /do not fit the public key/,
    }
    const token = await open()
    for (const [label, cause] of Object.entries(causes))
      expect(await refusalOf(token.signer(label))).toMatch(
        RegExp(`^INVALID_KEY: .*${cause.source}`),
      )
    expect(await refusalOf(token.signer('signing'))).toBe('OK')
    device.turnOn('may-not-sign')
    expect(await refusalOf(token.signer('sponsor'))).toMatch(/^INVALID_KEY: .*not allowed to sign/)
    expect(device.logins()).toHaveLength(1)
  })

  test('a device whose signatures are valid, but drawn at random, is refused', async () => {
    const probe = sha256(utf8ToBytes('Starlatch device check, version 1'))
    // RFC 8032, section 5.1.6, with a random r.
    const { Fn, BASE } = ed25519.Point
    const { scalar } = ed25519.utils.getExtendedPublicKey(
      StrKey.decodeEd25519SecretSeed(key.secret),
    )
    const r = Fn.create(bytesToNumberLE(randomBytes(64)))
    const R = BASE.multiply(r).toBytes()
    const k = bytesToNumberLE(
      createHash('sha512').update(R).update(key.keyData).update(probe).digest(),
    )
    const S = numberToBytesLE(Fn.create(r + k * scalar), 32)
    device.turnOn('other-signature', Buffer.concat([R, S]))
    expect(await refusalOf(signerOf())).toMatch(/^INVALID_KEY: .* does not sign deterministically/)
  })
})

describe('a lost connection is opened again', () => {
  test.each([
    ['close-sessions', /CKR_SESSION_HANDLE_INVALID/],
    ['log-out', /CKR_(USER_NOT_LOGGED_IN|OBJECT_HANDLE_INVALID)/],
    ['crash', /ended \(SIGKILL\)/],
  ])('after %s, with one login and no signature lost', async (fault, cause) => {
    const signer = await signerOf()
    device.turnOn(fault)
    const digests = Array(20).fill(digest)
    expect(await Promise.all(digests.map(signer.sign))).toEqual(Array(20).fill(expected))
    expect(logged()).toEqual([expect.stringMatching(cause)])
    expect(device.logins().map(isRunning)).toEqual([false, true])
  })

  test('after the device hangs', async () => {
    const signer = await signerOf()
    device.turnOn('hang')
    const before = device.signatures().length
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const signature = signer.sign(digest)
    while (device.signatures().length === before) await new Promise(setImmediate)
    vi.advanceTimersByTime(10_000)
    vi.useRealTimers()
    expect(await signature).toEqual(expected)
    expect(logged()).toEqual([expect.stringMatching(/did not answer within 10 s/)])
    await expect.poll(() => device.logins().map(isRunning), patiently).toEqual([false, true])
  })

  test('when the token has been away, and is back', async () => {
    const signer = await signerOf()
    device.unplug()
    const error = await signer.sign(digest).catch((thrown) => thrown)
    // The message goes to the server's callers, and the cause to its log.
    expect([error.code, error.message]).toEqual([
      'SIGNER_UNAVAILABLE',
      "The key's device did not sign.",
    ])
    expect(logged().at(-1)).toMatch(/no token "starlatch". It has none/)
    device.plugIn()
    expect(await signer.sign(digest)).toEqual(expected)
  })

  test.each([
    ['says so', undefined, /is wrong/],
    ['only reports a general error', 'vague-errors', /counted a wrong PIN/],
  ])('but a changed PIN is tried only once, on a token that %s', async (_what, fault, cause) => {
    const signer = await signerOf()
    device.tool('--change-pin --new-pin another-pin')
    if (fault) device.turnOn(fault)
    device.turnOn('crash')
    expect(await codeOf(signer.sign(digest))).toBe('SIGNER_UNAVAILABLE')
    expect(await refusalOf(signer.sign(digest))).toMatch(cause)
    expect(device.logins()).toHaveLength(2)
    expect(JSON.stringify(log.logged)).not.toContain(PIN)
  })
})

describe('no signature is returned that does not fit the key of the start', () => {
  const MISFIT = /^SIGNER_UNAVAILABLE: .* does not fit the public key/

  test('from a faulty device', async () => {
    const signer = await signerOf()
    device.turnOn('flip-a-bit')
    expect(await refusalOf(signer.sign(digest))).toMatch(MISFIT)
    device.turnOff('flip-a-bit')
    expect(await signer.sign(digest)).toEqual(expected)
  })

  test('when another key has taken its label', async () => {
    const signer = await signerOf()
    for (const half of ['pubkey', 'privkey']) device.tool(`--delete-object --type ${half} --id 01`)
    device.importKey('signing', '01', keyObjectOf(testKey()))
    expect(await refusalOf(signer.sign(digest))).toMatch(MISFIT)
  })
})
