import { Keypair, TransactionBuilder, xdr } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import { http, loginServer, useLocalnet } from '#support'

const net = await useLocalnet()
const key = Keypair.random()

async function challengeFrom({ url }) {
  const { transaction } = await http(`${url}/auth?account=${key.publicKey()}`)
  const challenge = TransactionBuilder.fromXdr(transaction, net.networkPassphrase)
  challenge.sign(key)
  return challenge.toEnvelope().v1
}

async function post({ url }, fields) {
  const envelope = xdr.TransactionEnvelope.envelopeTypeTx(new xdr.TransactionV1Envelope(fields))
  return (await http(`${url}/auth`, { transaction: envelope.toXdr('base64') })).code ?? 'OK'
}

test("a challenge that the server remembers still needs the server's very signature, once", async () => {
  const server = await loginServer(net)
  const other = await challengeFrom(server)
  const tampered = {
    missing: ([, client]) => [client],
    ofAnotherChallenge: ([, client]) => [other.signatures[0], client],
    twice: ([own, client]) => [own, own, client],
  }
  const codes = {}
  for (const [name, change] of Object.entries(tampered)) {
    const { tx, signatures } = await challengeFrom(server)
    // The second post finds nothing remembered, and is verified as usual.
    codes[name] = [
      await post(server, { tx, signatures: change(signatures) }),
      await post(server, { tx, signatures }),
    ]
  }
  expect(codes).toEqual({
    missing: ['CHALLENGE_INVALID', 'OK'],
    ofAnotherChallenge: ['CHALLENGE_INVALID', 'OK'],
    twice: ['SIGNATURE_INVALID', 'OK'],
  })
  expect([await post(server, other), await post(server, other)]).toEqual(['OK', 'CHALLENGE_USED'])
})
