// A network and its tokens, as a flag or a setting writes them.
import { isDeepStrictEqual } from 'node:util'
import type { TokenSpec } from '@starlatch/client'
import { parseAddress, presets, StarlatchError } from '@starlatch/core'
import { Networks } from '@stellar/stellar-sdk/base'

export function networkPassphraseOf(value: string): string {
  const name = value.trim().toLowerCase()
  if (name === 'localnet') return Networks.STANDALONE
  return name === 'testnet' || name === 'mainnet' ? presets[name].networkPassphrase : value.trim()
}

function token(text: string): [string, TokenSpec] {
  const [, name, address, decimals = '7'] = /^([\w.-]{1,20})=(\w+)(?::(\d+))?$/.exec(text) ?? []
  if (name && Number(decimals) <= 38)
    return [name, { address: parseAddress(address, 'C', 'A token'), decimals: Number(decimals) }]
  throw new StarlatchError(
    'INVALID_CONFIG',
    'Each token is NAME=ADDRESS, followed by :DECIMALS, from 0 to 38, unless they are 7.',
  )
}

/** Names that differ in letter case are different tokens. */
export function tokensOf(list: string): Record<string, TokenSpec> {
  const named = list
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(token)
  const tokens = Object.fromEntries(named)
  // The last would win in silence, and the first may be the one that is meant.
  const [twice] = named.find(([name, spec]) => !isDeepStrictEqual(spec, tokens[name])) ?? []
  if (twice === undefined) return tokens
  throw new StarlatchError('INVALID_CONFIG', `The name ${twice} is given to two tokens.`)
}

/** One URL or several. A URL may hold a comma itself, so only one before the next URL parts two. */
export const nodesIn = (list: string): string[] =>
  list.split(/\s+|,(?=\s*(?:https?:\/\/|$))/i).filter(Boolean)
