// Signs in a G… or M… account, by SEP-10.
import { asEd25519Signer, equalBytes, read, readXdr } from '@starlatch/core'
import { decoratedSignature, envelopeOf, innerEnvelope, transactionHash } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { parseMemo } from '../sep10/build.ts'
import { inspect } from '../sep10/read.ts'
import { assertOwnDomainKey } from './client-domain.ts'
import {
  assertAsRequested,
  challengeQuery,
  discover,
  requestChallenge,
  requestToken,
} from './endpoint.ts'
import type { LoginOptions, Signatories } from './options.ts'
import { requestAuthorization } from './request-authorization.ts'
import { byEitherClock, clockOfServer } from './server-clock.ts'
import { askWallet, walletRefused } from './wallet.ts'

export async function loginClassic(
  options: LoginOptions,
  account: string,
): Promise<{ token: string; subject: string }> {
  const memo = parseMemo(options.memo, account)
  const endpoint = await discover(options, 'WEB_AUTH_ENDPOINT')
  const query = {
    ...challengeQuery(options, endpoint, account),
    ...(memo !== undefined && { memo: String(memo) }),
  }
  const bearer = await requestAuthorization(options, endpoint.url, query)
  const server = clockOfServer(options.fetch)
  const received = await requestChallenge(
    { ...options, fetch: server.fetch },
    {
      url: endpoint.url,
      query,
      bearer,
      fields: ['transaction'],
    },
  )

  const inspected = byEitherClock(endpoint.expected, server, (expected) =>
    inspect(received, expected),
  )
  const { challenge, tx, hash } = inspected
  assertAsRequested(challenge, memo === undefined ? account : `${account}:${memo}`, query)
  await assertOwnDomainKey(challenge, options)
  const { networkPassphrase } = options
  const signatures = [...inspected.signatures]

  async function collect({ signers = [], wallet }: Signatories, address: string) {
    const made = []
    for (const key of signers)
      made.push(await decoratedSignature(asEd25519Signer(key, "A classic account's signer"), hash))
    if (wallet) {
      const unsigned = envelopeOf(tx, signatures).toXdr('base64')
      const reply = await askWallet('signTransaction', () =>
        wallet.signTransaction?.(unsigned, { networkPassphrase, address }),
      )
      const signed = read.attempt(() =>
        innerEnvelope(readXdr(xdr.TransactionEnvelope, reply.signedTxXdr ?? '', 'The reply')),
      )
      if (!signed || !equalBytes(transactionHash(signed.tx, networkPassphrase), hash)) {
        throw walletRefused('it returned another transaction.')
      }
      made.push(...signed.signatures)
    }
    // A server refuses a signature that it sees twice.
    for (const signature of made) {
      if (!signatures.some((other) => equalBytes(other.toXdr(), signature.toXdr())))
        signatures.push(signature)
    }
  }

  if (challenge.clientDomain && options.clientDomain) {
    await collect(options.clientDomain, challenge.clientDomain.account)
  }
  await collect(options, challenge.baseAccount)
  const transaction = envelopeOf(tx, signatures).toXdr('base64')
  return {
    token: await requestToken(options, endpoint, { transaction }),
    subject: challenge.subject,
  }
}
