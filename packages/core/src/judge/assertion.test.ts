// The judge must read a passkey's assertion exactly as the verifier contract does.
import { p256 } from '@noble/curves/nist.js'
import { signUnchecked } from '@starlatch/client'
import { expect, test } from 'vitest'
import { fundedAccount, transfer, useLocalnet, verdicts } from '#support'
import { encodeAssertion, signedBytes, utf8ToBytes } from '../index.ts'

const net = await useLocalnet()
const secret = p256.utils.randomSecretKey()
const keyData = Uint8Array.of(...p256.getPublicKey(secret, false), 1)
const account = await fundedAccount(net, { signer: { scheme: 'webauthn', keyData } })

const json = (extra = '') =>
  `{"type":"webauthn.get","challenge":"CHALLENGE","origin":"https://a.example"${extra}}`
const padded = (length) => json(`,"x":"${'x'.repeat(length - json(',"x":""').length - 34)}"`)

test.each([
  ['as browsers write it', {}, true],
  ['with an extra key', { text: json(',"other_keys_can_be_added_here":"do not compare"') }, true],
  ['with a nested object', { text: json(',"tokenBinding":{"type":"x"}') }, true],
  [
    'with spaces and another order',
    { text: ' { "challenge" : "CHALLENGE" ,\n"type":"webauthn.get" } ' },
    true,
  ],
  ['of 1,024 bytes', { text: padded(1024) }, true],
  ['that is backed up', { flags: 0x1d }, true],
  ['of 1,025 bytes', { text: padded(1025) }, false],
  ['of a registration', { text: json().replace('.get', '.create') }, false],
  ['with a padded challenge', { text: json().replace('CHALLENGE', 'CHALLENGE=') }, false],
  ['with an escape in its type', { text: json().replace('.get', '\\u002eget') }, false],
  ['with its challenge twice', { text: json(',"challenge":"CHALLENGE"') }, false],
  ['with its type twice', { text: json(',"type":"webauthn.get"') }, false],
  ['with a comma too many', { text: json(',') }, false],
  ['with a backslash that leaves a string open', { text: json(',"x":"\\"') }, false],
  ['with a byte order mark', { text: `\ufeff${json()}` }, false],
  ['with text after it', { text: `${json()}x` }, false],
  ['without user verification', { flags: 0x01 }, false],
  ['without user presence', { flags: 0x04 }, false],
  ['backed up but not eligible', { flags: 0x15 }, false],
  ['with short authenticator data', { length: 36 }, false],
  ['with a high S', { highS: true }, false],
])('an assertion %s', async (_, { text = json(), flags = 0x05, length = 37, highS }, accepted) => {
  const sign = async (digest) => {
    const clientData = utf8ToBytes(
      text.replaceAll('CHALLENGE', Buffer.from(digest).toString('base64url')),
    )
    const parts = { clientData, authenticatorData: new Uint8Array(length).with(32, flags) }
    const { r, s } = p256.Signature.fromBytes(p256.sign(signedBytes(parts), secret))
    return encodeAssertion({
      ...parts,
      signature: new p256.Signature(r, highS ? p256.Point.Fn.neg(s) : s).toBytes(),
    })
  }
  const signers = [{ scheme: 'webauthn', keyData, sign }]
  const signed = await signUnchecked(
    { ...account, signers },
    transfer(net, account.address, net.contracts.factory, 1n),
    [0],
  )
  const code = accepted ? 'OK' : 'SIGNATURE_INVALID'
  expect(await verdicts(net, signed)).toEqual({ judge: code, host: code })
})
