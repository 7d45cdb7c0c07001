// Payments as a seller would pass them on, made without any buyer's checks.
import {
  callToHostFunction,
  callToInvocation,
  classicSignature,
  entryToXdr,
  heldSigners,
  keySignature,
  newEntry,
  signUnderRules,
} from '@starlatch/core'
import { readSnapshot } from '@starlatch/rpc'
import { latestLedger, transfer } from '#support'
import { envelopeWith, facilitatorRequest } from '../support/x402.ts'

/** A `G…` key, or an account with the `ruleId` that it signs under. */
async function signedBy(net, payer, entry) {
  if (payer.sign) {
    const signature = classicSignature([await keySignature(payer, entry, net.networkPassphrase)])
    return [{ ...entry, signature }]
  }
  const snapshot = await readSnapshot(payer.client, payer.address)
  return signUnderRules(entry, {
    networkPassphrase: net.networkPassphrase,
    signers: heldSigners(snapshot, payer.signers),
    ruleIds: [payer.ruleId ?? 0],
  })
}

/** A signed transfer, and the request that asks for just that. `entry` changes the entry before it is signed. */
export async function paymentBy(net, payer, { payTo, amount = 5n, asset, sign, ...entry }) {
  const address = payer.address ?? payer.publicKey
  const call = transfer(net, address, payTo, amount, asset)
  const expiration = (await latestLedger(net)) + 50
  const unsigned = {
    ...newEntry({ address, invocation: callToInvocation(call), expiration }),
    ...entry,
  }
  const entries = await (sign ? sign(unsigned) : signedBy(net, payer, unsigned))
  const signed = { func: callToHostFunction(call), auth: entries.map(entryToXdr) }
  const offer = { asset: call.contract, payTo, amount }
  return { signed, offer, nonce: unsigned.nonce, ...requestFor(signed, offer) }
}

/** Only its `paymentPayload` and `paymentRequirements` are sent. */
export const requestFor = (signed, offer, changes?) =>
  facilitatorRequest(envelopeWith(signed, changes), offer)

/** An answer's reason without the scheme's prefix, or 'OK'. */
export const reasonIn = ({ isValid, success, invalidReason, errorReason }) =>
  isValid || success
    ? 'OK'
    : (invalidReason ?? errorReason).replace(/^invalid_exact_stellar_(payload_)?/, '')
