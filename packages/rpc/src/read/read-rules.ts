// Follows an account's rule records to their signers and policies, and those to their code and state.

import {
  type AccountSnapshot,
  policyFromState,
  policyStateKey,
  protectedKey,
  type Rule,
  read,
  ruleSignerFromScVal,
  sc,
  scopeFromScVal,
} from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import type { Network } from '../transport/rpc.ts'
import { describeContracts } from './instance.ts'
import { contractValue, type Entries, readEntries } from './ledger.ts'
import { dataKey, instanceKey } from './ledger-keys.ts'
import { fromStorage } from './odd-storage.ts'

export const storedKey = (
  account: string,
  name: 'ContextRuleData' | 'SignerData' | 'PolicyData',
  id: number,
): xdr.LedgerKey => dataKey(account, sc.variant(name, sc.u32(id)))

export function ruleRecord(id: number, value: xdr.ScVal) {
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

export function protectedLists(
  entries: Entries,
  contracts: AccountSnapshot['contracts'],
  account: string,
): Record<string, string[]> {
  const lists = Object.keys(contracts)
    .filter((address) => contracts[address] === 'permissions')
    .map(
      (policy) =>
        [
          policy,
          contractValue(entries.get(dataKey(policy, protectedKey(account)))) ?? sc.vec([]),
        ] as const,
    )
  return fromStorage(() =>
    Object.fromEntries(lists.map(([policy, list]) => [policy, read.vec(list).map(read.address)])),
  )
}

/** Returns `undefined` if a rule was changed between the reads. */
export async function resolveRules(
  network: Network,
  account: string,
  records: readonly ReturnType<typeof ruleRecord>[],
) {
  const keysOf = (name: 'SignerData' | 'PolicyData', ids: number[]) =>
    new Map([...new Set(ids)].map((id) => [id, storedKey(account, name, id)]))
  const signerKeys = keysOf(
    'SignerData',
    records.flatMap((rule) => rule.signerIds),
  )
  const policyKeys = keysOf(
    'PolicyData',
    records.flatMap((rule) => rule.policyIds),
  )
  const memberKeys = [...signerKeys.values(), ...policyKeys.values()]
  const members = await readEntries(network, memberKeys)
  if (memberKeys.some((key) => !members.get(key))) return undefined

  const member = (key: xdr.LedgerKey | undefined) =>
    read.struct(key && contractValue(members.get(key)))
  const listed = fromStorage(() =>
    records.map((rule) => ({
      ...rule,
      signers: rule.signerIds.map((id) => ruleSignerFromScVal(member(signerKeys.get(id)).signer)),
      policies: rule.policyIds.map((id) => {
        const address = read.address(member(policyKeys.get(id)).policy)
        return { address, stateKey: dataKey(address, policyStateKey(account, rule.id)) }
      }),
    })),
  )
  const policies = listed.flatMap((rule) => rule.policies)
  const policyAddresses = [...new Set(policies.map(({ address }) => address))]
  const named = new Set([
    ...policyAddresses,
    ...listed.flatMap(({ signers }) =>
      signers.flatMap((signer) =>
        signer.type === 'external'
          ? [signer.verifier]
          : [signer.address].filter((address) => address.startsWith('C')),
      ),
    ),
    ...listed.flatMap(({ scope }) => (scope.type === 'call' ? [scope.contract] : [])),
  ])
  const code = await readEntries(network, [
    ...[...named].map(instanceKey),
    ...policyAddresses.map((policy) => dataKey(policy, protectedKey(account))),
    ...policies.map(({ stateKey }) => stateKey),
  ])
  const { contracts, tokens } = describeContracts(code, [...named])
  const protectedBy = protectedLists(code, contracts, account)
  const rules = listed.map(
    (rule): Rule => ({
      ...rule,
      policies: rule.policies.map(({ address, stateKey }) =>
        policyFromState(
          address,
          contracts[address],
          contractValue(code.get(stateKey)),
          protectedBy[address] ?? [],
        ),
      ),
    }),
  )
  return {
    rules,
    contracts,
    protectedBy,
    tokens,
    liveUntil: Math.min(members.liveUntil, code.liveUntil),
  }
}
