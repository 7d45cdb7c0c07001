// Reads an account from its storage, in at most four round trips however many rules it has.

import {
  type AccountSnapshot,
  contextsOf,
  type Entry,
  entriesByAddress,
  isLoadable,
  parseAddress,
  proofFromScVal,
  protectedKey,
  read,
  StarlatchError,
  type TokenUnit,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { type Network, nodeFault } from '../transport/rpc.ts'
import { describeContracts, type Instance, instanceOf } from './instance.ts'
import { contractValue, type Entries, readEntries } from './ledger.ts'
import { accountKey, archivalSettingsKey, dataKey, instanceKey, nonceKey } from './ledger-keys.ts'
import { fromStorage, oddStorage } from './odd-storage.ts'
import { protectedLists, resolveRules, ruleRecord, storedKey } from './read-rules.ts'

export interface SnapshotScope {
  /** Read only these rules. By default, all. */
  readonly ruleIds?: readonly number[]
  /** The nonces of the entries that will be judged. */
  readonly nonces?: readonly bigint[]
  /** More contracts to look up, such as the tokens that an entry moves. */
  readonly contracts?: readonly string[]
}

/** A network, and the tokens that have names on it. A client is one. */
export interface NamedNetwork extends Network {
  readonly tokens?: readonly (TokenUnit & { readonly address: string })[]
}

/** Rule ids are never reused, so this bounds the rules that an account has ever had. */
const MAX_RULE_IDS = 20_000

export async function readSnapshot(
  network: NamedNetwork,
  account: string,
  scope: SnapshotScope = {},
): Promise<AccountSnapshot> {
  const address = parseAddress(account, 'GC', 'The account')
  const named = Object.fromEntries(
    (network.tokens ?? []).map(({ address, symbol, decimals }) => [address, { symbol, decimals }]),
  )
  // A rule can be removed between two reads, and its signers with it.
  for (let attempt = 0; attempt < 3; attempt++) {
    const snapshot = await readOnce(network, address, scope)
    if (snapshot) return { ...snapshot, tokens: { ...snapshot.tokens, ...named } }
  }
  throw oddStorage(`keeps leaving out entries of account ${address}.`)
}

/** All that the judge needs for a transaction's entries, and no more. */
export function readSnapshotsFor(
  network: NamedNetwork,
  entries: readonly Entry[],
): Promise<AccountSnapshot[]> {
  const signable = entries.filter(({ address }) => /^[GC]/.test(address))
  return Promise.all(
    entriesByAddress(signable).map(([address, own]) => {
      const contexts = own.map(({ invocation }) =>
        isLoadable(invocation) ? contextsOf(invocation) : [],
      )
      return readSnapshot(network, address, {
        // More ids than calls is a refusal whatever they are, so the extra ones are not looked up.
        ruleIds: own.flatMap(
          ({ signature }, i) =>
            proofFromScVal(signature)?.ruleIds.slice(0, contexts[i]?.length) ?? [],
        ),
        nonces: own.map(({ nonce }) => nonce),
        contracts: contexts
          .flat()
          .flatMap((context) => (context.type === 'call' ? [context.contract] : [])),
      })
    }),
  )
}

async function readOnce(
  network: Network,
  address: string,
  scope: SnapshotScope,
): Promise<AccountSnapshot | undefined> {
  const isContract = address.startsWith('C')
  const asked = [...new Set(scope.contracts)].filter((contract) => contract.startsWith('C'))
  const keysOf = (ids: readonly number[]) =>
    new Map(ids.map((id) => [id, storedKey(address, 'ContextRuleData', id)]))
  const ownKey = isContract ? instanceKey(address) : accountKey(address)
  const nonceKeys = new Map(scope.nonces?.map((nonce) => [nonce, nonceKey(address, nonce)]))
  let ruleKeys = keysOf(scope.ruleIds ?? [])
  const head = await readEntries(network, [
    archivalSettingsKey,
    ownKey,
    ...asked.map(instanceKey),
    ...nonceKeys.values(),
    ...ruleKeys.values(),
  ])
  const own = head.get(ownKey)
  const instance = instanceOf(own)
  const { contracts, tokens } = describeContracts(head, asked)
  const bare: AccountSnapshot = {
    address,
    networkPassphrase: network.networkPassphrase,
    ledger: head.ledger,
    code: own ? 'unknown' : 'missing',
    wasmHash: instance?.wasmHash,
    rules: [],
    contracts,
    tokens,
    protectedBy: await readProtected(network, address, contracts),
    nonces: new Map([...nonceKeys].map(([nonce, key]) => [nonce, head.get(key)?.liveUntil ?? 0])),
    liveUntil: own?.liveUntil ?? Number.POSITIVE_INFINITY,
    maxEntryTtl: maxEntryTtl(head),
  }
  if (own?.data.type === 'account')
    return { ...bare, code: 'classic', classic: classicSigners(address, own.data.account) }
  if (!instance?.kind.startsWith('account')) return bare

  if (!scope.ruleIds) ruleKeys = keysOf(allRuleIds(address, instance))
  const stored = scope.ruleIds ? head : await readEntries(network, [...ruleKeys.values()])
  const records = [...ruleKeys].flatMap(([id, key]) => {
    const value = contractValue(stored.get(key))
    return value ? [fromStorage(() => ruleRecord(id, value))] : []
  })
  const rest = await resolveRules(network, address, records)
  return (
    rest && {
      ...bare,
      code: 'account',
      rules: rest.rules,
      ruleIds: scope.ruleIds,
      contracts: { ...bare.contracts, ...rest.contracts },
      tokens: { ...bare.tokens, ...rest.tokens },
      protectedBy: { ...bare.protectedBy, ...rest.protectedBy },
      liveUntil: Math.min(
        bare.liveUntil,
        rest.liveUntil,
        scope.ruleIds ? Number.POSITIVE_INFINITY : stored.liveUntil,
      ),
    }
  )
}

/** It asks the node only if a permissions policy was asked for, as a new grant's is. */
async function readProtected(
  network: Network,
  account: string,
  contracts: AccountSnapshot['contracts'],
) {
  const policies = Object.keys(contracts).filter((address) => contracts[address] === 'permissions')
  return protectedLists(
    await readEntries(
      network,
      policies.map((policy) => dataKey(policy, protectedKey(account))),
    ),
    contracts,
    account,
  )
}

/** Signers that are hashes or pre-authorized transactions cannot sign an entry, and are left out. */
export function classicSigners(address: string, { thresholds, signers }: xdr.AccountEntry) {
  const others = signers.flatMap(({ key, weight }) =>
    key.type === 'signerKeyTypeEd25519'
      ? [[StrKey.encodeEd25519PublicKey(key.ed25519.value), weight] as const]
      : [],
  )
  const [master = 0, , medium = 0] = thresholds.value
  return { weights: new Map([[address, master], ...others]), threshold: medium }
}

function maxEntryTtl(entries: Entries): number {
  const data = entries.get(archivalSettingsKey)?.data
  if (data?.type === 'configSetting' && data.configSetting.type === 'configSettingStateArchival') {
    return data.configSetting.stateArchivalSettings.maxEntryTtl
  }
  throw nodeFault("left out the network's archival settings.")
}

function allRuleIds(address: string, instance: Instance): number[] {
  const length = fromStorage(() => read.u32(instance.field('NextId')))
  if (length > MAX_RULE_IDS) {
    throw new StarlatchError(
      'TOO_LARGE',
      `${address} has had more than ${MAX_RULE_IDS} rules. Name the ones to read.`,
    )
  }
  return Array.from({ length }, (_, id) => id)
}
