import { contractAddress, parseAddress, quote, StarlatchError } from '@starlatch/core'
import {
  ASSET_DECIMALS,
  assetName,
  instanceKey,
  instanceOf,
  type Network,
  readEntries,
} from '@starlatch/rpc'
import { Asset, StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'

export interface TokenSpec {
  readonly address: string
  readonly decimals: number
}

export interface Token extends TokenSpec {
  /** For show: a configured name, an asset's `CODE:ISSUER`, or else the address. */
  readonly symbol: string
}

/** A configured name such as `'XLM'`, the address of a Stellar asset's contract, or any token with its decimals. */
export type TokenInput = string | TokenSpec

const MAX_DECIMALS = 38

const assetAddress = (asset: Asset, networkPassphrase: string) =>
  contractAddress(
    networkPassphrase,
    xdr.ContractIdPreimage.contractIdPreimageFromAsset(asset.toXdrObject()),
  )

function checked({ address, decimals }: TokenSpec, symbol: string | undefined): Token {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > MAX_DECIMALS) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `A token's \`decimals\` is a whole number from 0 to ${MAX_DECIMALS}.`,
    )
  }
  const contract = parseAddress(address, 'C', "The token's address")
  return { address: contract, decimals, symbol: symbol ?? contract }
}

/** XLM comes first, and its name cannot be given to another token. */
export function namedTokens(
  networkPassphrase: string,
  names: Readonly<Record<string, TokenSpec>> = {},
): Token[] {
  const native = { XLM: { address: assetAddress(Asset.native(), networkPassphrase), decimals: 7 } }
  const named = [native, names, native].flatMap((list) => Object.entries(list))
  const tokens = [
    ...new Map(named.map(([name, spec]) => [name.toUpperCase(), checked(spec, name)])).values(),
  ]
  // Tokens are looked up by address too, where a second name could bring other decimals.
  for (const token of tokens) {
    const first = tokens.find(({ address }) => address === token.address) ?? token
    if (first !== token) {
      throw new StarlatchError(
        'INVALID_INPUT',
        `${quote(first.symbol)} and ${quote(token.symbol)} name one token, ${token.address}. Give each token one name.`,
      )
    }
  }
  return tokens
}

type Catalogue = Network & { readonly tokens: readonly Token[] }

/**
 * Finds a token and its decimals. A node's word on decimals could multiply a payment, so they come
 * from the caller, from the configuration, or from an address that proves to be a Stellar asset's.
 */
export async function resolveToken(client: Catalogue, input: TokenInput): Promise<Token> {
  const found = await findToken(client, input)
  if (found) return found
  throw new StarlatchError(
    'UNKNOWN_TOKEN',
    `${quote(input)} is not a Stellar asset's contract, so its decimals must come from you: give { address, decimals }.`,
  )
}

/** Like `resolveToken`, with `undefined` for a contract whose decimals are not known. */
export async function findToken(client: Catalogue, input: TokenInput): Promise<Token | undefined> {
  if (typeof input === 'object' && input) {
    const token = checked(input, undefined)
    return {
      ...token,
      symbol:
        client.tokens.find(({ address }) => address === token.address)?.symbol ?? token.symbol,
    }
  }
  const text = String(input).trim().toUpperCase()
  const named = client.tokens.find(
    ({ symbol, address }) => address === text || symbol.toUpperCase() === text,
  )
  if (named) return named
  if (text.length < 50) {
    const names = client.tokens.map(({ symbol }) => quote(symbol)).join(', ')
    throw new StarlatchError(
      'UNKNOWN_TOKEN',
      `No token is named ${quote(input)}. Give its contract's address, or one of ${names}.`,
    )
  }
  const address = parseAddress(text, 'C', 'The token')
  const key = instanceKey(address)
  const symbol = assetName(instanceOf((await readEntries(client, [key])).get(key))) ?? ''
  const [code = '', issuer = ''] = symbol.split(':')
  const isProven =
    StrKey.isValidEd25519PublicKey(issuer) &&
    assetAddress(new Asset(code, issuer), client.networkPassphrase) === address
  return isProven ? { address, decimals: ASSET_DECIMALS, symbol } : undefined
}
