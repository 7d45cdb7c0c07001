// Finds the rules that list some keys, without reading the account's other rules. An account keeps a
// number for each signer and counts the rules that list it, so the search knows when it is done.
import type { Rule } from '@starlatch/core'
import {
  type AccountSigner,
  type Contracts,
  policyOfType,
  type RuleSigner,
  read,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { contractValue } from '../read/ledger.ts'
import { fromStorage } from '../read/odd-storage.ts'
import type { Network } from '../transport/rpc.ts'
import { guessKeys, isContract, isOver, type Layout } from './layout.ts'
import { type ResolvedRules, type RuleRecord, readRecords, resolveRules } from './read-rules.ts'
import type { Reader } from './reader.ts'
import { storedKey } from './storage-keys.ts'

type Configured = Network & { readonly contracts?: Partial<Contracts> }

/** Whose rules are wanted. */
export interface Holding {
  readonly signers: readonly AccountSigner[]
  /** Stops at the first grant that has not ended, where a key has had more than can be read at once. */
  readonly untilGrant?: boolean
}

/** How many of the newest rules are looked at first, and how much more each further request takes. */
const NEWEST = 4
const PAGE_GROWTH = 8

/** The keys in each form in which the account may list them. */
export function listedForms(
  { contracts }: Configured,
  layout: Layout,
  { signers }: Holding,
): RuleSigner[] {
  return signers.flatMap((signer): RuleSigner[] => {
    if (signer.scheme === 'delegated') return [{ type: 'delegated', address: signer.address }]
    const { scheme, keyData } = signer
    const verifiers = new Set([contracts?.[`${scheme}Verifier`], ...layout.verifiers])
    const external = [...verifiers]
      .filter(isContract)
      .map((verifier) => ({ type: 'external', verifier, keyData }) as const)
    if (scheme !== 'ed25519') return external
    return [...external, { type: 'delegated', address: StrKey.encodeEd25519PublicKey(keyData) }]
  })
}

/** The ids from `first` up to before `end`. */
export const range = (first: number, end: number): number[] =>
  Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i)

/**
 * Leaves out rules that are known to have ended. Returns `undefined` where only a read of all the
 * rules can tell: if no live rule is found, or the account has changed in a way that breaks the count.
 */
export async function readOwnRules(
  network: Configured,
  reader: Reader,
  query: {
    readonly account: string
    readonly layout: Layout
    readonly holding: Holding
    readonly lookups: readonly xdr.LedgerKey[]
    readonly nextRuleId: number
  },
) {
  const { account, layout, holding, lookups, nextRuleId } = query
  const found = await reader(lookups)
  const values = lookups.flatMap((key) => contractValue(found.get(key)) ?? [])
  const signerIds = [...new Set(fromStorage(() => values.map(read.u32)))]
  if (signerIds.length === 0) return undefined
  const listingsIn = (rule: Pick<RuleRecord, 'signerIds'>) =>
    rule.signerIds.filter((id) => signerIds.includes(id)).length

  const known = [...layout.rules].filter(([, rule]) => listingsIn(rule) > 0)
  const ended = known.filter(([, rule]) => rule.hasEnded)
  const live = known.filter(([, rule]) => !rule.hasEnded).map(([id]) => id)
  // A key's first rule has about the number of the key, since most rules bring one new key.
  const offset = layout.nextRuleId - layout.nextSignerId
  const likely = [...signerIds.map((id) => id + offset), ...range(nextRuleId - NEWEST, nextRuleId)]
  const skipped = new Set(ended.map(([id]) => id))
  const isWanted = (id: number) => id >= 0 && id < nextRuleId && !skipped.has(id)
  let page = [...new Set(live.length > 0 ? live : likely)].filter(isWanted)

  const countKeys = signerIds.map((id) => storedKey(account, 'SignerData', id))
  const counts = await reader(countKeys, guessKeys(network, account, layout, page))
  if (countKeys.some((key) => !counts.get(key))) return undefined
  const listings = fromStorage(() =>
    countKeys.map((key) => read.u32(read.field(contractValue(counts.get(key)), 'count'))),
  )
  let unfound = total(listings) - total(ended.map(([, rule]) => listingsIn(rule)))

  const own: RuleRecord[] = []
  const lookedUp: number[] = []
  let unread = range(0, nextRuleId).reverse().filter(isWanted)
  for (let size = NEWEST; ; size *= PAGE_GROWTH) {
    const records = await readRecords(reader, account, page)
    const held = records.filter((record) => listingsIn(record) > 0)
    own.push(...held)
    unfound -= total(held.map(listingsIn))
    // Others' rules stay as they are remembered.
    lookedUp.push(
      ...page.filter((id) => !records.some((one) => one.id === id && !held.includes(one))),
    )
    const resolved = await resolveRules(
      reader,
      account,
      own.toSorted((a, b) => a.id - b.id),
    )
    // The count goes below 0 if a rule that is remembered as ended has been removed since.
    if (!resolved || unfound < 0) return undefined
    if (resolved.rules.some((rule) => mayGovern(rule, resolved))) return undefined
    const liveRules = resolved.rules.filter((rule) => !isOver(network, rule))
    const hasGrant = liveRules.some((rule) => policyOfType(rule, 'permissions'))
    const done = new Set(page)
    unread = unread.filter((id) => !done.has(id))
    const isDone = unfound === 0 || (holding.untilGrant && hasGrant)
    if (isDone || unread.length === 0)
      return liveRules.length > 0 ? { ...resolved, lookedUp } : undefined
    page = unread.slice(0, size)
  }
}

const total = (counts: readonly number[]) => counts.reduce((sum, count) => sum + count, 0)

/** A rule without limits on unknown code is an admin if another rule has that code as a plugin. */
const mayGovern = (rule: Rule, { contracts }: ResolvedRules) =>
  rule.scope.type === 'call' &&
  contracts[rule.scope.contract] === 'unknown' &&
  !policyOfType(rule, 'spendingLimit') &&
  !policyOfType(rule, 'permissions')
