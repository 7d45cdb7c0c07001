// Follows an account's rule records to their signers and policies, and those to their code and state.
import {
  type AccountSnapshot,
  isPermissionsKind,
  isRoleMark,
  policyFromState,
  type Rule,
  read,
  ruleSignerFromScVal,
  sc,
  scopeFromScVal,
} from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { describeContracts } from '../read/instance.ts'
import { contractValue, type Entries } from '../read/ledger.ts'
import { instanceKey } from '../read/ledger-keys.ts'
import { fromStorage } from '../read/odd-storage.ts'
import type { Reader } from './reader.ts'
import {
  contractsNamedBy,
  policyKeys,
  protectedListKey,
  ruleStateKey,
  storedKey,
  temporaryStateKey,
} from './storage-keys.ts'

/** A rule as the account stores it, with numbers for its signers and policies. */
export type RuleRecord = Omit<Rule, 'signers' | 'policies'> & { readonly liveUntil: number }

function ruleRecord(id: number, value: xdr.ScVal) {
  const fields = read.struct(value)
  return {
    id,
    name: read.string(fields.name),
    scope: scopeFromScVal(fields.context_type),
    validUntil: read.option(fields.valid_until, read.u32),
    signerIds: read.vec(fields.signer_ids).map(read.u32),
    policyIds: read.vec(fields.policy_ids).map(read.u32),
  }
}

/** Those of the rules that exist. */
export async function readRecords(
  reader: Reader,
  account: string,
  ids: readonly number[],
  guesses?: readonly string[],
): Promise<RuleRecord[]> {
  const keys = new Map(ids.map((id) => [id, storedKey(account, 'ContextRuleData', id)]))
  const entries = await reader([...keys.values()], guesses)
  return [...keys].flatMap(([id, key]) => {
    const entry = entries.get(key)
    const value = contractValue(entry)
    if (!value) return []
    return { ...fromStorage(() => ruleRecord(id, value)), liveUntil: entry?.liveUntil ?? Infinity }
  })
}

/** For each permissions policy among the contracts, what the account has put out of its grants' reach. */
export function protectedLists(
  entries: Entries,
  contracts: AccountSnapshot['contracts'],
  account: string,
): Record<string, string[]> {
  const policies = Object.keys(contracts).filter((address) => isPermissionsKind(contracts[address]))
  const lists = policies.map((policy) => {
    const list = contractValue(entries.get(protectedListKey(account, policy))) ?? sc.vec([])
    return [policy, fromStorage(() => read.vec(list).map(read.address))] as const
  })
  return Object.fromEntries(lists)
}

/** What a snapshot takes from an account's rules. */
export type ResolvedRules = Pick<
  AccountSnapshot,
  'rules' | 'contracts' | 'references' | 'protectedBy' | 'tokens' | 'liveUntil'
>

/** Returns `undefined` if a rule was changed between the reads. */
export async function resolveRules(
  reader: Reader,
  account: string,
  records: readonly RuleRecord[],
): Promise<ResolvedRules | undefined> {
  const keysOf = (name: 'SignerData' | 'PolicyData', ids: number[]) =>
    new Map([...new Set(ids)].map((id) => [id, storedKey(account, name, id)]))
  const signerKeys = keysOf(
    'SignerData',
    records.flatMap((rule) => rule.signerIds),
  )
  const policyIdKeys = keysOf(
    'PolicyData',
    records.flatMap((rule) => rule.policyIds),
  )
  const memberKeys = [...signerKeys.values(), ...policyIdKeys.values()]
  const members = await reader(memberKeys)
  if (memberKeys.some((key) => !members.get(key))) return undefined

  const member = (key: xdr.LedgerKey | undefined) =>
    read.struct(key && contractValue(members.get(key)))
  const listed = fromStorage(() =>
    records.map(({ liveUntil: _, ...rule }) => ({
      ...rule,
      signers: rule.signerIds.map((id) => ruleSignerFromScVal(member(signerKeys.get(id)).signer)),
      policies: rule.policyIds.map((id) => read.address(member(policyIdKeys.get(id)).policy)),
    })),
  )
  const named = [
    ...new Set(listed.flatMap((rule) => [...rule.policies, ...contractsNamedBy(rule)])),
  ]
  const codeKeys = [
    ...named.map(instanceKey),
    ...listed.flatMap(({ id, policies }) =>
      policies.flatMap((policy) => policyKeys(account, id, policy)),
    ),
  ]
  const code = await reader(codeKeys)
  const described = describeContracts(code, named)
  const protectedBy = protectedLists(code, described.contracts, account)
  const rules = listed.map(
    (rule): Rule => ({
      ...rule,
      policies: rule.policies.map((address) =>
        policyFromState(address, described.contracts[address], {
          persistent: contractValue(code.get(ruleStateKey(account, rule.id, address))),
          temporary: liveValue(code, temporaryStateKey(account, rule.id, address)),
          protectedContracts: protectedBy[address] ?? [],
        }),
      ),
    }),
  )
  const lives = [...records, members, ...codeKeys.flatMap((key) => archivable(code, key) ?? [])]
  const liveUntil = lives.reduce((first, one) => Math.min(first, one.liveUntil ?? first), Infinity)
  return { ...described, rules, protectedBy, liveUntil }
}

/** A node may still send a temporary entry whose life is over. To a contract it does not exist. */
function liveValue(entries: Entries, key: xdr.LedgerKey) {
  const entry = entries.get(key)
  const value = contractValue(entry)
  const liveUntil = entry?.liveUntil ?? 0
  return value && liveUntil >= entries.ledger ? { value, liveUntil } : undefined
}

/** The entry, if its archival would make the account's next use pay to restore it. */
function archivable(entries: Entries, key: xdr.LedgerKey) {
  if (key.type === 'contractData' && key.value.durability.name === 'temporary') return undefined
  const entry = entries.get(key)
  return isRoleMark(contractValue(entry)) ? undefined : entry
}
