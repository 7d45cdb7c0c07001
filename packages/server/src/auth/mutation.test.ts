// Changes valid, signed challenges at random. Each must be refused with a code, or mean the same.
import { isErrorCode } from '@starlatch/core'
import { xdr } from '@stellar/stellar-sdk'
import * as fc from 'fast-check'
import { decodeJwt } from 'jose'
import { describe, expect, test } from 'vitest'
import {
  byteEdit,
  editBytes,
  editField,
  fundedAccount,
  fuzzLength,
  http,
  signedChallenge,
  signedEntries,
  testKey,
  useLocalnet,
} from '#support'

const net = await useLocalnet()
const key = testKey()
const owner = await fundedAccount(net)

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
      { seed: 45, ...fuzzLength() },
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
