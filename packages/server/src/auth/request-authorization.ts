// SEP-10's optional `Authorization` header on the request for a challenge.
import { base64urlnopad } from '@scure/base'
import { StarlatchError } from '@starlatch/core'
import type { ClientDomain } from '@starlatch/webauth'
import { extractBaseAddress, StrKey } from '@stellar/stellar-sdk/base'
import { errors, jwtVerify } from 'jose'

const PARAMETERS = ['account', 'memo', 'home_domain', 'client_domain'] as const
const CLOCK_TOLERANCE_SECONDS = 30

export type ChallengeQuery = Partial<Record<(typeof PARAMETERS)[number], string>>

export const bearerOf = (header: string | null | undefined): string | undefined =>
  /^\s*Bearer\s+(\S+)\s*$/i.exec(header ?? '')?.[1]

const invalid = (why: string) =>
  new StarlatchError('AUTHORIZATION_INVALID', `The Authorization header is not valid: ${why}.`)

export async function verifyRequestAuthorization(
  header: string,
  request: {
    query: ChallengeQuery
    account: string
    clientDomain: ClientDomain | undefined
    endpoint: string
    now: number
  },
): Promise<void> {
  const { query, clientDomain } = request
  if (query.client_domain && !clientDomain)
    throw invalid('this server does not verify that client domain')
  if (!clientDomain && request.account.startsWith('C'))
    throw invalid("for a contract account, a client domain's key must sign it")
  const signer = clientDomain?.account ?? extractBaseAddress(request.account)
  const key = {
    kty: 'OKP',
    crv: 'Ed25519',
    x: base64urlnopad.encode(StrKey.decodeEd25519PublicKey(signer)),
  }
  const { payload } = await jwtVerify(bearerOf(header) ?? '', key, {
    algorithms: ['EdDSA'],
    requiredClaims: ['iat', 'exp'],
    currentDate: new Date(request.now),
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  }).catch((error) => {
    throw invalid(
      error instanceof errors.JWTExpired
        ? "its token has expired. If it is new, its signer's clock is slow"
        : `it is not an EdDSA token with \`iat\` and \`exp\`, signed by ${signer}`,
    )
  })
  if (payload.web_auth_endpoint !== request.endpoint)
    throw invalid(`its \`web_auth_endpoint\` is not ${request.endpoint}`)
  const differing = PARAMETERS.find((name) => (payload[name] ?? '') !== (query[name] ?? ''))
  if (differing) throw invalid(`its \`${differing}\` is not the request's`)
}
