// A most-to-pay as people and models write it, and an operator's ceiling on it.
import { type Client, resolveToken } from '@starlatch/client'
import { parseAmount, quote, StarlatchError, trimPasted } from '@starlatch/core'
import type { MaxPrice } from '@starlatch/x402'

const MAX_LENGTH = 2000
/** Until the token is known, this lets through every amount that could be right. */
const MANY_DECIMALS = 18

const AMOUNT_FIRST = /^(?<amount>-?[\d.,]+)(?:\s*(?=[a-z])|\s+)(?<token>[a-z\d][\w:.-]*)$/i
const TOKEN_FIRST = /^(?<token>[a-z][\w:.-]*?)(?:\s*[=:]\s*|\s+)(?<amount>-?[\d.,]+)$/i

function priceIn(text: string): [token: string, amount: string] {
  const { token, amount } = (AMOUNT_FIRST.exec(text) ?? TOKEN_FIRST.exec(text))?.groups ?? {}
  // A bare number, or one in dollars, would have us guess the token.
  if (!token || !amount || !/[a-z]/i.test(token)) {
    throw new StarlatchError(
      'INVALID_AMOUNT',
      `A most-to-pay is an amount and a token, such as "0.50 USDC", and ${quote(text)} is not.`,
    )
  }
  parseAmount(amount, MANY_DECIMALS)
  return [token, amount]
}

/** Reads `0.50 USDC`, `USDC 0.50` or `USDC=0.50`, or several with commas between. */
export function parseMaxPrice(text: string): MaxPrice {
  if (text.length > MAX_LENGTH)
    throw new StarlatchError('TOO_LARGE', `A most-to-pay has at most ${MAX_LENGTH} characters.`)
  // A comma between digits is left for `parseAmount` to refuse.
  const prices = text.split(/(?<!\d),|,(?!\d)/).map((part) => priceIn(trimPasted(part)))
  if (new Set(prices.map(([token]) => token)).size < prices.length)
    throw new StarlatchError('INVALID_INPUT', 'The most-to-pay names one token twice.')
  return Object.fromEntries(prices)
}

const limitsIn = (client: Client, prices: MaxPrice) =>
  Promise.all(
    Object.entries(prices).map(async ([name, amount]) => {
      const token = await resolveToken(client, name)
      return { name, token, units: parseAmount(amount, token.decimals) }
    }),
  )

/** The lower of the two for each token. One token has several names, so addresses are compared. */
export async function underCeiling(
  client: Client,
  asked: MaxPrice,
  ceiling: MaxPrice,
): Promise<MaxPrice> {
  const allowed = await limitsIn(client, ceiling)
  const prices = (await limitsIn(client, asked)).flatMap(({ name, token, units }) => {
    const ceilings = allowed.filter((other) => other.token.address === token.address)
    const [least = units] = ceilings
      .map((other) => other.units)
      .filter((most) => most < units)
      .sort((a, b) => Number(a - b))
    return ceilings.length > 0 ? [[name, least] as const] : []
  })
  if (prices.length > 0) return Object.fromEntries(prices)
  const names = allowed.map(({ token }) => quote(token.symbol)).join(', ') || 'no token'
  throw new StarlatchError(
    'TOKEN_NOT_ALLOWED',
    `This agent's operator allows purchases in ${names} only. Nothing was sent.`,
  )
}
