// Holds a seller's offers to what the agent's operator allows. Nothing is signed here.
import { type Client, resolveToken, type Token, tokenOrAddress } from '@starlatch/client'
import {
  type Amount,
  formatAmount,
  parseAddress,
  parseAmount,
  quote,
  StarlatchError,
} from '@starlatch/core'
import * as z from 'zod/mini'
import { invalidOffer } from './wire.ts'

/** The most to pay for one request, by token: its name, its `CODE:ISSUER` or its contract's address. */
export type MaxPrice = Readonly<Record<string, Amount>>

/** One token of a `MaxPrice`. */
export interface Cap {
  readonly address: string
  /** `undefined` where only a node can tell what the token is. */
  readonly token: Token | undefined
  readonly most: Amount
}

/** Checks all that can be checked without a node, so that a slip shows at once. */
export function capsOf(client: Client, maxPrice: MaxPrice): Cap[] {
  const isTable = typeof maxPrice === 'object' && maxPrice !== null && !Array.isArray(maxPrice)
  const listed = isTable ? Object.entries(maxPrice) : []
  if (listed.length === 0) {
    throw new StarlatchError(
      'INVALID_INPUT',
      "Give `maxPrice`, the most to pay for one request in each token, such as { USDC: '0.50' }.",
    )
  }
  const caps = listed.map(([name, most]): Cap => {
    const found = tokenOrAddress(client, name)
    if (typeof found === 'string') return { address: found, token: undefined, most }
    parseAmount(most, found.decimals)
    return { address: found.address, token: found, most }
  })
  if (new Set(caps.map(({ address }) => address)).size < caps.length)
    throw new StarlatchError('INVALID_INPUT', '`maxPrice` names one token twice.')
  return caps
}

/** A way to pay that is well formed, on the agent's network, and in a listed token. */
export interface Offer {
  readonly token: Token
  readonly amount: bigint
  readonly payTo: string
  readonly timeoutSeconds: number
  /** The offer as the seller wrote it. */
  readonly given: unknown
}

/** An offer, why it is refused, or both. */
export type Judged =
  | { readonly offer: Offer; readonly refusal?: undefined }
  | { readonly offer?: Offer; readonly refusal: StarlatchError }

const kind = z.object({ scheme: z.string(), network: z.string() })

const exact = z.object({
  asset: z.string(),
  // No token can hold a longer number.
  amount: z.string().check(z.regex(/^[1-9]\d{0,37}$/)),
  payTo: z.string(),
  maxTimeoutSeconds: z.number().check(z.positive()),
  extra: z.nullish(z.object({ areFeesSponsored: z.optional(z.boolean()) })),
})

function addressIn(value: string, kinds: 'C' | 'GMC', field: string): string {
  try {
    // A facilitator compares the text, so one that needs tidying would never settle.
    if (parseAddress(value, kinds, field) === value) return value
  } catch {}
  throw invalidOffer(
    `The offer's \`${field}\`, ${quote(value)}, is no address that can be used there.`,
  )
}

/** What the operator allows. */
export interface Terms {
  readonly network: `stellar:${string}`
  readonly caps: readonly Cap[]
}

async function judgeOffer(
  client: Client,
  { network, caps }: Terms,
  given: unknown,
): Promise<Judged> {
  const named = kind.safeParse(given).data
  if (!named) throw invalidOffer('The offer names no scheme or no network.')
  if (named.network !== network) {
    throw new StarlatchError(
      'WRONG_NETWORK',
      `The seller wants to be paid on ${quote(named.network)}, and the agent is on ${quote(network)}. Nothing was signed.`,
    )
  }
  if (named.scheme !== 'exact')
    throw invalidOffer(
      `The offer's scheme is ${quote(named.scheme)}, and Starlatch pays by "exact".`,
    )
  const { data, error } = exact.safeParse(given)
  if (!data)
    throw invalidOffer(
      `The offer's \`${String(error.issues[0]?.path[0])}\` is missing or malformed.`,
    )
  if (data.extra?.areFeesSponsored === false)
    throw invalidOffer(
      "The offer leaves the network's fee to the buyer, which the scheme does not allow.",
    )
  const asset = addressIn(data.asset, 'C', 'asset')
  const payTo = addressIn(data.payTo, 'GMC', 'payTo')

  const cap = caps.find(({ address }) => address === asset)
  if (!cap) {
    const name = client.tokens.find(({ address }) => address === asset)?.symbol ?? `token ${asset}`
    throw new StarlatchError(
      'TOKEN_NOT_ALLOWED',
      `The seller wants ${name}, for which no most-to-pay is given. Nothing was signed.`,
    )
  }
  const token = cap.token ?? (await resolveToken(client, asset))
  const offer = {
    token,
    amount: BigInt(data.amount),
    payTo,
    timeoutSeconds: data.maxTimeoutSeconds,
    given,
  }
  const most = parseAmount(cap.most, token.decimals)
  if (offer.amount <= most) return { offer }
  const [price, limit] = [offer.amount, most].map((units) => formatAmount(units, token.decimals))
  const why = `The price is ${price} ${token.symbol}, and the most to pay is ${limit}. Nothing was signed.`
  return { offer, refusal: new StarlatchError('PRICE_TOO_HIGH', why) }
}

/** Of several refusals, the one that came nearest to a purchase says most. The nearest is last. */
const NEARNESS = ['WRONG_NETWORK', 'INVALID_OFFER', 'TOKEN_NOT_ALLOWED', 'PRICE_TOO_HIGH']

const nearness = ({ refusal }: Judged) => {
  const rank = NEARNESS.indexOf(refusal?.code ?? '')
  // Any other refusal is the agent's own trouble, and must not be hidden by an offer's fault.
  return rank < 0 ? NEARNESS.length : rank
}

/** The offers that pass come first, in the seller's order. The others follow, the nearest first. */
export async function judgeOffers(
  client: Client,
  terms: Terms,
  accepts: readonly unknown[],
): Promise<Judged[]> {
  const judged: Judged[] = []
  // One after another, so that a token is looked up once.
  for (const given of accepts) {
    judged.push(
      await judgeOffer(client, terms, given).catch((refusal) =>
        refusal instanceof StarlatchError ? { refusal } : Promise.reject(refusal),
      ),
    )
  }
  const passed = judged.filter(({ refusal }) => !refusal)
  const refused = judged.filter(({ refusal }) => refusal)
  return [...passed, ...refused.toSorted((a, b) => nearness(b) - nearness(a))]
}
