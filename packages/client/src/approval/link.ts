// A link in which an agent asks its owner for one payment. It holds no secret.
//
// An agent's key and account are on the chain for all to read, and the wallet names the agent that
// asks. So the link is signed: otherwise anyone could ask for money in that agent's name.
import { base64urlnopad } from '@scure/base'
import {
  assertNotNewer,
  formatKey,
  MAX_I128,
  MAX_SIGNATURE_LEDGERS,
  parseAddress,
  parseJson,
  parseKey,
  parseUrl,
  type Signer,
  StarlatchError,
  sha256,
  utf8ToBytes,
  verifyEd25519,
  verifyP256,
} from '@starlatch/core'
import * as z from 'zod/mini'
import { nonceFor } from '../payments/once.ts'

/** The most characters in each text of a link. */
export const APPROVAL_TEXT_LIMITS = { id: 256, reason: 200, url: 500 }

/** Half of what the chain remembers a nonce for, so a link ends well before it could pay again. */
export const MAX_LINK_LEDGERS = MAX_SIGNATURE_LEDGERS / 2

/** Room for all three texts, were each character escaped. */
const MAX_LINK_LENGTH = 12_000
/** The end of the year 9999. */
const LAST_SECOND = 253_402_300_799

const text = (most: number) => z.string().check(z.minLength(1), z.maxLength(most))

const requestShape = z.strictObject({
  kind: z.enum(['payment', 'purchase']),
  id: text(APPROVAL_TEXT_LIMITS.id),
  network: text(256),
  account: z.string(),
  key: z.string(),
  token: z.string(),
  to: z.string(),
  /** In base units. A token's decimals may not come from a link, since they would scale what the owner reads. */
  units: z.string().check(z.regex(/^[1-9]\d{0,38}$/)),
  /** It ends with whichever comes first: this time, in seconds by the chain's clock, or this ledger. */
  endsAt: z.int().check(z.minimum(0), z.maximum(LAST_SECOND)),
  lastLedger: z.uint32(),
  url: z.optional(text(APPROVAL_TEXT_LIMITS.url)),
  reason: z.optional(text(APPROVAL_TEXT_LIMITS.reason)),
})

/** What a link holds. */
export type LinkedRequest = z.infer<typeof requestShape>

export const invalidLink = (why: string): StarlatchError => new StarlatchError('INVALID_LINK', why)

/** The prefix keeps this apart from all else that the key signs. */
const digestOf = (encoded: string) => sha256(utf8ToBytes(`Starlatch approval link\n${encoded}`))

function checked(given: unknown): LinkedRequest {
  const { data, error } = requestShape.safeParse(given)
  if (!data) {
    // A path holds only names of ours.
    const field = error.issues[0]?.path.join('.') || 'request'
    throw invalidLink(`The approval link's \`${field}\` is missing, too long or malformed.`)
  }
  if (BigInt(data.units) > MAX_I128) throw invalidLink("The approval link's amount is too large.")
  return {
    ...data,
    account: parseAddress(data.account, 'C', "The link's account"),
    key: formatKey(parseKey(data.key)),
    token: parseAddress(data.token, 'C', "The link's token"),
    to: parseAddress(data.to, 'GMC', "The link's recipient"),
  }
}

function assertLinkLength(link: string): void {
  if (link.length > MAX_LINK_LENGTH)
    throw invalidLink(`An approval link may have ${MAX_LINK_LENGTH} characters.`)
}

/** The request is in the link's fragment, which a browser sends to no server. */
export async function approvalLink(
  walletUrl: string,
  request: LinkedRequest,
  signer: Signer,
): Promise<string> {
  const url = parseUrl(walletUrl, "The wallet's URL")
  const content = JSON.stringify({ version: 1, request: checked(request) })
  const encoded = base64urlnopad.encode(utf8ToBytes(content))
  const signature = base64urlnopad.encode(await signer.sign(digestOf(encoded)))
  // A slash between them, since a full stop is where chat apps end a link.
  url.hash = `/approve/${encoded}/${signature}`
  assertLinkLength(url.href)
  return url.href
}

/** What a link's JSON may be, before it is checked. */
interface Content {
  readonly version?: unknown
  readonly request?: unknown
}

function attempt<T>(decode: () => T): T | undefined {
  try {
    return decode()
  } catch {
    return undefined
  }
}

function isSignedBy(keyText: string, encoded: string, signatureText: string): boolean {
  const key = parseKey(keyText)
  const signature = attempt(() => base64urlnopad.decode(signatureText))
  if (!signature || (key.scheme !== 'ed25519' && key.scheme !== 'p256')) return false
  const verify = key.scheme === 'ed25519' ? verifyEd25519 : verifyP256
  return verify(key.keyData, digestOf(encoded), signature)
}

/** What a link asks for, if the key that it names has signed it. That key may still be a stranger's. */
export function readApprovalLink(link: string): LinkedRequest {
  const given = typeof link === 'string' ? link : ''
  assertLinkLength(given)
  const [, encoded = '', signature = ''] =
    /#\/approve\/([\w-]+)(?:\/([\w-]+))?/.exec(given.replace(/\s/g, '')) ?? []
  const content = attempt(() => parseJson(base64urlnopad.decode(encoded)) as Content | null)
  assertNotNewer(content?.version, { newest: 1, what: 'The approval link', code: 'INVALID_LINK' })
  if (content?.version !== 1)
    throw invalidLink(
      'This is not an approval link, or it is cut short. Ask the agent for a new one.',
    )
  const request = checked(content.request)
  if (!isSignedBy(request.key, encoded, signature))
    throw invalidLink(
      'The link is not signed by the key that it names. It was cut short, changed or forged.',
    )
  return request
}

/** A payment's nonce is the one that `callOnce` gives its id, so the agent and the owner cannot both make it. */
export const nonceOf = ({ kind, key, id }: Pick<LinkedRequest, 'kind' | 'key' | 'id'>): bigint =>
  kind === 'payment' ? nonceFor(key, id) : nonceFor(key, id, 'one-off rule')
