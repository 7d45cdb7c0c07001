// A grant, from a file or from flags.
import type { Grant } from '@starlatch/client'
import { assertNotNewer, formatKey, type KeyInput, parseKey, StarlatchError } from '@starlatch/core'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { readData } from './files/read-data.ts'
import { fileLabel } from './files/read-text.ts'

export interface GrantOptions {
  readonly file?: string
  readonly name?: string
  readonly expiresIn?: string
  readonly token?: string
  readonly limit?: string
  readonly per?: string
  readonly maxPerCall?: string
  readonly to?: string[]
  readonly login?: string[]
}

export const TERM_FLAGS = ['token', 'limit', 'per', 'maxPerCall', 'to', 'login']

const each = (value: string, earlier: string[] = []) => [...earlier, value]

/** The parser would keep the last, and drop a limit that the owner believes in. */
function once(value: string, earlier: string | undefined): string {
  if (earlier === undefined) return value
  throw new InvalidArgumentError('The option is given twice. For several limits, use --file.')
}

export const withGrantOptions = (command: Command): Command =>
  command
    .addOption(
      new Option(
        '--file <grant>',
        'a grant as JSON or TOML, for several tokens or for contract calls',
      ).conflicts(TERM_FLAGS),
    )
    .option('--name <text>', 'up to 20 bytes of UTF-8, which everyone can read')
    .option('--expires-in <span>', 'such as 24h', once)
    .option('--token <token>', 'the token that it may spend (default: XLM)', once)
    .option('--limit <amount>', 'how much of it', once)
    .option('--per <span>', 'in any span this long; without it, in all', once)
    .option('--max-per-call <amount>', 'the most in one payment', once)
    .option('--to <address>', 'a recipient that it may pay; repeat for more', each)
    .option('--login <domain>', 'a site that it may sign in to; repeat for more', each)

export async function grantOf({
  file,
  name,
  expiresIn,
  token,
  limit,
  per,
  maxPerCall,
  to,
  login,
}: GrantOptions): Promise<Grant> {
  const named = {
    ...(name !== undefined && { name }),
    ...(expiresIn !== undefined && { expiresIn }),
  }
  if (file !== undefined) return { ...(await readGrantFile(file)), ...named }
  if (limit === undefined && (token ?? per ?? maxPerCall ?? to) !== undefined)
    throw new StarlatchError('INVALID_GRANT', 'Give the --limit too.')
  if (limit === undefined && login === undefined)
    throw new StarlatchError(
      'INVALID_GRANT',
      'Say what it may do, with --limit, --login or --file.',
    )
  if (expiresIn === undefined)
    throw new StarlatchError('INVALID_GRANT', 'A session must end. Give --expires-in, such as 24h.')
  return {
    ...named,
    spend: limit === undefined ? [] : [{ token: token ?? 'XLM', limit, per, maxPerCall, to }],
    login,
  }
}

const FORMAT_VERSION = 1

/** People write these by hand, so a file without a `version` is of the first. */
async function readGrantFile(path: string): Promise<Grant> {
  const { version = '1', ...grant } = await readData(path)
  const what = fileLabel(path)
  assertNotNewer(version, { newest: FORMAT_VERSION, what, code: 'INVALID_GRANT' })
  if (version !== String(FORMAT_VERSION))
    throw new StarlatchError('INVALID_GRANT', `${what} must have \`version\` 1, or none.`)
  return withCounts(grant)
}

/** The grant for `key`. One that names a different key is refused, since either could be the one meant. */
export function forKey(grant: Grant, key: string | undefined): Grant {
  const isNamed = grant.key !== undefined || grant.keys !== undefined
  if (key === undefined) {
    if (isNamed) return grant
    throw new StarlatchError('INVALID_GRANT', "Give the agent's public key, or its --link.")
  }
  const same = (other: KeyInput) => formatKey(parseKey(other)) === formatKey(parseKey(key))
  if (!isNamed || (grant.key !== undefined && same(grant.key))) return { ...grant, key }
  throw new StarlatchError('INVALID_GRANT', 'The file or the link is for another key than this.')
}

/** A file's numbers are read as text, for the sake of amounts. These three are counts. */
const withCounts = (grant: object): Grant =>
  JSON.parse(JSON.stringify(grant), (key, value) =>
    ['threshold', 'weight', 'decimals'].includes(key) &&
    typeof value === 'string' &&
    /^\d+$/.test(value)
      ? Number(value)
      : value,
  )
