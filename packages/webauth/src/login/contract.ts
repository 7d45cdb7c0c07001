// Signs in a C… account, by SEP-45.
import {
  type Entry,
  entryToXdr,
  isSignedByOwnKey,
  type Network,
  networkOf,
  nextLedger,
  type Simulation,
  StarlatchError,
  signatureExpiration,
  simulate,
} from '@starlatch/core'
import { expired, refuse } from '../challenge.ts'
import { parseMemo } from '../sep10/build.ts'
import { encodeEntries } from '../sep45/build.ts'
import { type Inspected, inspect } from '../sep45/read.ts'
import { tomlField } from '../stellar-toml.ts'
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
  const received = await requestChallenge(options, { url: endpoint.url, query, fields })

  const inspected = inspect(received, { ...endpoint.expected, webAuthContract })
  assertAsRequested(inspected.challenge, account, query)
  const [ledger, rehearsal] = await Promise.all([
    nextLedger(network),
    simulate(network, { func: inspected.func }),
  ])
  if (inspected.challenge.expirationLedger < ledger.sequence) throw expired()
  // The server chose the contract. What it would write is checked before any prompt, and again after.
  await assertNoSideEffects(network, rehearsal, inspected)

  const expiration = signatureExpiration(ledger.sequence - 1)
  const { clientEntry, domainEntry } = inspected
  const signedFor = new Map<string, Entry>()
  if (domainEntry && options.clientDomain) {
    const [signed] = await signWithKeys(
      { ...domainEntry, expiration },
      options.clientDomain,
      options.networkPassphrase,
    )
    if (!signed || !isSignedByOwnKey(signed, options.networkPassphrase))
      refuse(`it names ${domainEntry.address} as the client domain's key`)
    signedFor.set(signed.address, signed)
  }
  const credentials = options.credentials ?? clientEntry.credentials
  const forms = await signAccountEntry(
    network,
    { ...clientEntry, expiration, credentials },
    ledger,
    options,
  )
  const auth = await firstAccepted(
    network,
    inspected,
    forms.map((form) => new Map(signedFor).set(account, form)),
  )
  const token = await requestToken(options, endpoint, {
    authorization_entries: encodeEntries(auth),
  })
  return { token, subject: account }
}

async function firstAccepted(
  network: Network,
  inspected: Inspected,
  attempts: readonly ReadonlyMap<string, Entry>[],
) {
  let refusal: unknown
  for (const signed of attempts) {
    const auth = inspected.raw.map((raw, i) => {
      const own = signed.get(inspected.entries[i]?.address ?? '')
      return own ? entryToXdr(own) : raw
    })
    let simulation: Simulation
    try {
      simulation = await simulate(network, { func: inspected.func, auth })
    } catch (error) {
      refusal ??= error
      continue
    }
    await assertNoSideEffects(network, simulation, inspected)
    return auth
  }
  throw refusal
}
