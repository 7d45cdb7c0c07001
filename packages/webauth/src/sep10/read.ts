import {
  baseAddress,
  bytesToHex,
  innerEnvelope,
  parseDomain,
  quote,
  readXdr,
  StarlatchError,
  transactionHash,
  type XdrInput,
} from '@starlatch/core'
import { encodeMuxedAccountToAddress } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import {
  type Challenge,
  type ClientDomain,
  type Expectations,
  expired,
  matchDomain,
  partOf,
  refuse,
  secondsNow,
  serverAccountOf,
} from '../challenge.ts'
import { HOME_DOMAIN_SUFFIX } from './build.ts'
import { signatureTally } from './signatures.ts'

export interface Sep10Challenge extends Challenge {
  /** The `G…` account whose signers count. For a muxed account it is the one behind it. */
  readonly baseAccount: string
  readonly memo: string | undefined
  /** In seconds since 1970. */
  readonly expiresAt: number
}

/** How far a reader's clock may be behind the server's. */
const CLIENT_SKEW_SECONDS = 300

/**
 * Checks all of a challenge but the client's signatures. A client must do this before it signs:
 * without it, the "challenge" could be a payment.
 */
export const readChallenge = (transaction: XdrInput, expected: Expectations): Sep10Challenge =>
  inspect(transaction, expected).challenge

export function inspect(
  transaction: XdrInput,
  expected: Expectations,
  skewSeconds = CLIENT_SKEW_SECONDS,
) {
  const server = serverAccountOf(expected)
  const envelope = readXdr(xdr.TransactionEnvelope, transaction, 'The challenge')
  if (envelope.type === 'envelopeTypeTxFeeBump') refuse('it is a fee bump')
  const { tx, signatures } = innerEnvelope(envelope)
  if (tx.seqNum !== 0n) refuse('its sequence number is not 0, so the network could run it')
  if (encodeMuxedAccountToAddress(tx.sourceAccount) !== server)
    refuse(`its source is not the server's account, ${server}`)

  const [first, ...rest] = tx.operations.map(dataOperation)
  if (!first) refuse('it has no operations')
  if (!first.name.endsWith(HOME_DOMAIN_SUFFIX))
    refuse('its first operation is not named "<home domain> auth"')
  const homeDomain = matchDomain(
    first.name.slice(0, -HOME_DOMAIN_SUFFIX.length),
    expected.homeDomain,
    'home domain',
  )
  if (!/^[\w+/-]{64}$/.test(first.value)) refuse('its nonce is not 48 bytes in base64')
  const clientDomain = laterOperations(rest, server, expected.webAuthDomain)
  const memo = memoOf(tx.memo, first.source)
  const { minTime, maxTime } = timeBoundsOf(tx.cond)

  const hash = transactionHash(tx, expected.networkPassphrase)
  const tally = signatureTally(hash, signatures)
  if (!tally.has(server)) {
    refuse(
      `the server's key did not sign it as it stands, or did so for another network than ${quote(expected.networkPassphrase)}`,
    )
  }
  const now = secondsNow(expected)
  if (now > maxTime) throw expired()
  if (now + skewSeconds < minTime) {
    throw new StarlatchError(
      'CHALLENGE_INVALID',
      `The challenge starts in ${minTime - now} s. Check this machine's clock.`,
    )
  }
  const challenge: Sep10Challenge = {
    id: bytesToHex(hash),
    account: first.source,
    baseAccount: first.baseSource,
    memo,
    subject: memo === undefined ? first.source : `${first.source}:${memo}`,
    homeDomain,
    clientDomain,
    expiresAt: maxTime,
  }
  return { challenge, server, tally, tx, hash, signatures }
}

function dataOperation({ sourceAccount, body }: xdr.Operation) {
  if (body.type !== 'manageData') refuse(`it has a ${body.type} operation`)
  if (!sourceAccount) refuse('an operation has no source account')
  const { dataName, dataValue } = body.manageDataOp
  return {
    source: encodeMuxedAccountToAddress(sourceAccount),
    baseSource: baseAddress(sourceAccount),
    name: String.fromCharCode(...dataName.bytes),
    value: String.fromCharCode(...(dataValue?.value ?? [])),
  }
}

function laterOperations(
  operations: ReturnType<typeof dataOperation>[],
  server: string,
  webAuthDomain: string,
) {
  let clientDomain: ClientDomain | undefined
  for (const { source, baseSource, name, value } of operations) {
    if (name === 'client_domain') {
      if (clientDomain) refuse('it names two client domains')
      const domain = partOf(() => parseDomain(value, ''), 'its client domain is not a domain')
      clientDomain = { domain, signingKey: baseSource }
    } else if (source !== server) {
      refuse(`its operation ${quote(name)} is not the server's`)
    } else if (name === 'web_auth_domain') {
      matchDomain(value, webAuthDomain, 'web auth domain')
    }
  }
  return clientDomain
}

function memoOf(memo: xdr.Memo, account: string): string | undefined {
  if (memo.type === 'memoNone') return undefined
  if (memo.type !== 'memoId') refuse('its memo is not an id')
  if (account.startsWith('M')) refuse('it has both a memo and a muxed account')
  return String(memo.id)
}

function timeBoundsOf(cond: xdr.Preconditions) {
  const bounds =
    cond.type === 'precondNone' ? null : (cond.type === 'precondV2' ? cond.v2 : cond).timeBounds
  if (!bounds || bounds.maxTime === 0n) refuse('it never expires')
  return { minTime: Number(bounds.minTime), maxTime: Number(bounds.maxTime) }
}
