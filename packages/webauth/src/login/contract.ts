// Signs in a C… account, by SEP-45.

import { type Entry, entryToXdr, StarlatchError, signatureExpiration } from '@starlatch/core'
import {
  confirmingAbsence,
  type Network,
  networkOf,
  nextLedger,
  type Simulation,
  simulate,
} from '@starlatch/rpc'
import { expired } from '../challenge.ts'
import { parseMemo } from '../sep10/build.ts'
import { encodeEntries } from '../sep45/build.ts'
import { type Inspected, inspect } from '../sep45/read.ts'
import { assertServerAccountExists } from '../sep45/server-account.ts'
import { tomlField } from '../stellar-toml.ts'
import { assertOwnDomainKey } from './client-domain.ts'
import {
  assertAsRequested,
  challengeQuery,
  discover,
  requestChallenge,
  requestToken,
} from './endpoint.ts'
import { signAccountEntry, signWithKeys } from './entry-signatures.ts'
import { assertNoSideEffects } from './footprint.ts'
import type { LoginOptions } from './options.ts'
import { requestAuthorization } from './request-authorization.ts'

export async function loginContract(
  options: LoginOptions,
  account: string,
): Promise<{ token: string; subject: string }> {
  parseMemo(options.memo, account)
  if (options.rpc === undefined)
    throw new StarlatchError('INVALID_INPUT', 'A contract account needs `rpc` to sign in.')
  const network = networkOf({ ...options, rpc: options.rpc })
  const endpoint = await discover(options, 'WEB_AUTH_FOR_CONTRACTS_ENDPOINT')
  const webAuthContract = tomlField(
    endpoint.toml,
    'WEB_AUTH_CONTRACT_ID',
    endpoint.expected.homeDomain,
  )
  const query = challengeQuery(options, endpoint, account)
  const fields = ['authorization_entries', 'authorizationEntries']
  const bearer = await requestAuthorization(options, endpoint.url, query)
  const received = await requestChallenge(options, { url: endpoint.url, query, bearer, fields })

  const inspected = inspect(received, { ...endpoint.expected, webAuthContract })
  assertAsRequested(inspected.challenge, account, query)
  await assertOwnDomainKey(inspected.challenge, options)
  const [ledger, rehearsal] = await Promise.all([
    nextLedger(network),
    confirmingAbsence(network, () => simulate(network, { func: inspected.func })),
    confirmingAbsence(network, () =>
      assertServerAccountExists(network, inspected.serverEntry.address),
    ),
  ])
  if (inspected.challenge.expirationLedger < ledger.sequence) throw expired()
  // The server chose the contract. What it would write is checked before any prompt, and again after.
  await assertNoSideEffects(network, rehearsal, inspected.entries)

  const expiration = signatureExpiration(ledger.sequence - 1)
  const { clientEntry, domainEntry } = inspected
  const [domainSigned] =
    domainEntry && options.clientDomain
      ? await signWithKeys(
          { ...domainEntry, expiration },
          options.clientDomain,
          options.networkPassphrase,
        )
      : []
  const credentials = options.credentials ?? clientEntry.credentials
  const forms = await signAccountEntry(
    network,
    { ...clientEntry, expiration, credentials },
    ledger,
    options,
  )
  const attempts = forms.map(([own = clientEntry, ...delegates]) => [
    ...inspected.entries.map((entry) =>
      entry === clientEntry ? own : entry === domainEntry ? (domainSigned ?? entry) : entry,
    ),
    ...delegates,
  ])
  const auth = await firstAccepted(network, inspected, attempts)
  const token = await requestToken(options, endpoint, {
    authorization_entries: encodeEntries(auth),
  })
  return { token, subject: account }
}

async function firstAccepted(network: Network, { func }: Inspected, attempts: readonly Entry[][]) {
  let refusal: unknown
  for (const entries of attempts) {
    const auth = entries.map(entryToXdr)
    let simulation: Simulation
    try {
      simulation = await simulate(network, { func, auth })
    } catch (error) {
      refusal ??= error
      continue
    }
    await assertNoSideEffects(network, simulation, entries)
    return auth
  }
  throw refusal
}
