// Where OpenZeppelin's account and the known policies keep what.
import {
  policyStateKey,
  protectedKey,
  type Rule,
  type RuleSigner,
  ruleSignerToScVal,
  sc,
  sha256,
} from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { boundedCache } from '../read/bounded-cache.ts'
import { dataKey, instanceKey } from '../read/ledger-keys.ts'

// One read comes to each key several times: to guess it, to ask for it, and to remember it.
const keys = boundedCache<xdr.LedgerKey>(2048)

/** A rule, a signer or a policy, by its number. */
export const storedKey = (
  account: string,
  name: 'ContextRuleData' | 'SignerData' | 'PolicyData',
  id: number,
): xdr.LedgerKey =>
  keys(`${account} ${name} ${id}`, () => dataKey(account, sc.variant(name, sc.u32(id))))

/** What a policy keeps for one rule of an account. */
export const ruleStateKey = (account: string, ruleId: number, policy: string): xdr.LedgerKey =>
  keys(`${account} ${policy} ${ruleId}`, () => dataKey(policy, policyStateKey(account, ruleId)))

/** The same key in temporary storage, where the second permissions policy keeps most grants. */
export const temporaryStateKey = (account: string, ruleId: number, policy: string): xdr.LedgerKey =>
  keys(`${account} ${policy} ${ruleId} temporary`, () =>
    dataKey(policy, policyStateKey(account, ruleId), xdr.ContractDataDurability.temporary),
  )

/** What a permissions policy keeps for a whole account. */
export const protectedListKey = (account: string, policy: string): xdr.LedgerKey =>
  keys(`${account} ${policy}`, () => dataKey(policy, protectedKey(account)))

/** The entry that holds a signer's number, if any rule lists it. */
export const signerLookupKey = (account: string, signer: RuleSigner): xdr.LedgerKey =>
  dataKey(account, sc.variant('SignerLookup', sc.bytes(sha256(ruleSignerToScVal(signer).toXdr()))))

/** All that one policy keeps for a rule, and its code. */
export const policyKeys = (account: string, ruleId: number, policy: string): xdr.LedgerKey[] => [
  instanceKey(policy),
  protectedListKey(account, policy),
  ruleStateKey(account, ruleId, policy),
  temporaryStateKey(account, ruleId, policy),
]

/** The contracts that a rule names besides its policies. */
export const contractsNamedBy = ({ signers, scope }: Pick<Rule, 'signers' | 'scope'>): string[] =>
  [
    ...signers.map((signer) => (signer.type === 'external' ? signer.verifier : signer.address)),
    ...(scope.type === 'call' ? [scope.contract] : []),
  ].filter((address) => address.startsWith('C'))
