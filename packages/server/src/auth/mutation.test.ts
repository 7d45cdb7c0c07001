// Changes valid, signed challenges at random. Each must be refused with a code, or mean the same.
import { isErrorCode } from '@starlatch/core'
import { xdr } from '@stellar/stellar-sdk'
import * as fc from 'fast-check'
import { decodeJwt } from 'jose'
import { describe, expect, test } from 'vitest'
import { fundedAccount, http, signedChallenge, signedEntries, testKey, useLocalnet } from '#support'

const net = await useLocalnet()
const key = testKey()
const owner = await fundedAccount(net)
const RUNS = Number(process.env.FUZZ_RUNS ?? 400)

const byteEdit = fc.record({
  kind: fc.constantFrom('flip', 'set', 'drop', 'repeat', 'cut', 'word'),
  at: fc.nat(),
  value: fc.nat(255),
})

function editBytes(bytes, { kind, at, value }) {
  const list = [...bytes]
  const index = at % Math.max(list.length, 1)
  const word = index & ~3
  if (kind === 'flip') list[index] ^= 1 << (value % 8)
  if (kind === 'set') list[index] = value
  if (kind === 'drop') list.splice(word, 4 * (1 + (value % 20)))
  if (kind === 'repeat') list.splice(word, 0, ...list.slice(word, word + 4 * (1 + (value % 20))))
  if (kind === 'cut') list.length = index
  if (kind === 'word')
    list.splice(
      word,
      4,
      ...[
        [0, 0, 0, value % 24],
        [0x7f, 255, 255, 255],
        [255, 255, 255, 255],
      ][value % 3],
    )
  return Buffer.from(list)
}

/** Changes one field of a decoded value, so that the result is still well-formed XDR. */
function editField(wire, { at, value }) {
  const places = []
  const visit = (holder) => {
    for (const [name, child] of Object.entries(holder)) {
      places.push([holder, name])
      if (child && typeof child === 'object' && !(child instanceof Uint8Array)) visit(child)
    }
  }
  const root = { wire }
  visit(root)
  const [holder, name] = places[at % places.length]
  const old = holder[name]
  if (typeof old === 'number') holder[name] = [0, old + 1, value][value % 3]
  else if (typeof old === 'bigint') holder[name] = [0n, old + 1n, 2n ** 62n][value % 3]
  else if (old instanceof Uint8Array)
    holder[name] = old.map((byte, i) => (i === value % old.length ? byte ^ 32 : byte))
  else if (Array.isArray(old))
    holder[name] = [old.slice(1), old.toReversed(), [...old, ...old.slice(-1)], []][value % 4]
  else holder[name] = null
  return root.wire
}

const Entry = xdr.SorobanAuthorizationEntry
const seps = {
  'SEP-10': {
    path: '/auth',
    field: 'transaction',
    query: `account=${key.publicKey}&memo=7`,
    subject: `${key.publicKey}:7`,
    sign: (text) => signedChallenge(text, net.networkPassphrase, [key]),
    toWire: (bytes) => xdr.TransactionEnvelope.fromXdr(bytes).toXdrObject(),
    fromWire: (wire) => xdr.TransactionEnvelope.fromXdrObject(wire).toXdr(),
  },
  'SEP-45': {
    path: '/auth/contracts',
    field: 'authorization_entries',
    query: `account=${owner.address}`,
    subject: owner.address,
    sign: (text) => signedEntries(net, text, owner),
    toWire: (bytes) => xdr.decodeArray(Entry, bytes).map((entry) => entry.toXdrObject()),
    fromWire: (wire) =>
      xdr.encodeArray(
        Entry,
        wire.map((entry) => Entry.fromXdrObject(entry)),
      ),
  },
}

describe.each(Object.entries(seps))('%s', (_, sep) => {
  async function holdsFor(arbitrary, mutate) {
    const valid = Buffer.from(
      await sep.sign((await http(`${net.url}${sep.path}?${sep.query}`))[sep.field]),
      'base64',
    )
    const codes = new Set()
    let tokens = 0
    const post = async (bytes) => {
      const body = JSON.stringify({ [sep.field]: Buffer.from(bytes).toString('base64') })
      const response = await fetch(new Request(net.url + sep.path, { method: 'POST', body }))
      const { token, code } = await response.json()
      if (token) {
        tokens++
        expect(decodeJwt(token)).toMatchObject({ sub: sep.subject, home_domain: net.homeDomain })
      } else {
        codes.add(code)
        expect([response.status, isErrorCode(code)], code).toEqual([400, true])
      }
    }
    await fc.assert(
      fc.asyncProperty(arbitrary, (edit) => post(mutate(valid, edit))),
      { seed: 45, numRuns: RUNS },
    )
    await post(valid)
    // However it was disguised, the challenge gave one token. And the edits got past the decoder.
    expect(tokens).toBe(1)
    expect([...codes]).toEqual(expect.arrayContaining(['CHALLENGE_INVALID', 'SIGNATURE_INVALID']))
  }

  test('with changed bytes', () =>
    holdsFor(fc.array(byteEdit, { minLength: 1, maxLength: 2 }), (bytes, edits) =>
      edits.reduce(editBytes, bytes),
    ))

  test('with a changed field', () =>
    holdsFor(byteEdit, (bytes, edit) => {
      try {
        return sep.fromWire(editField(sep.toWire(Uint8Array.from(bytes)), edit))
      } catch {
        return fc.pre(false)
      }
    }))
})
