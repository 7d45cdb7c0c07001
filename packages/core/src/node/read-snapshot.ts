// Reads an account from its storage, in four round trips however many rules it has.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { policyReaders, policyStateKey } from '../account/policy-state.ts'
import { type Policy, type Rule, scopeFromScVal } from '../account/rule.ts'
import { type RuleSigner, ruleSignerFromScVal, type Scheme } from '../account/signer.ts'
import type { AccountSnapshot, TokenUnit } from '../account/snapshot.ts'
import { StarlatchError } from '../errors.ts'
import { parseAddress } from '../values/address.ts'
import * as read from '../values/from-scval.ts'
import * as sc from '../values/to-scval.ts'
import { assetUnit, type Instance, instanceOf } from './instance.ts'
import { contractValue, type Entries, readEntries } from './ledger.ts'
import { archivalSettingsKey, dataKey, instanceKey, nonceKey } from './ledger-keys.ts'
import { fromNode, type Network, nodeFault } from './rpc.ts'

export interface SnapshotScope {
  /** Read only these rules. By default, all. */
  readonly ruleIds?: readonly number[]
  /** The nonces of the entries that will be judged. */
  readonly nonces?: readonly bigint[]
  /** More contracts to list under `tokens`, if they are Stellar asset contracts. */
  readonly tokens?: readonly string[]
}

/** Rule ids are never reused, so this bounds the rules that an account has ever had. */
const MAX_RULE_IDS = 20_000

export async function readSnapshot(
  network: Network,
  account: string,
  scope: SnapshotScope = {},
): Promise<AccountSnapshot> {
  const address = parseAddress(account, 'C', 'The account')
  // A rule can be removed between two reads, and its signers with it.
  for (let attempt = 0; attempt < 3; attempt++) {
    const snapshot = await readOnce(network, address, scope)
    if (snapshot) return snapshot
  }
  throw nodeFault(`keeps leaving out entries of account ${address}.`)
}

const stored = (address: string, name: string, id: number) =>
  dataKey(address, sc.variant(name, sc.u32(id)))

async function readOnce(
  network: Network,
  address: string,
  scope: SnapshotScope,
): Promise<AccountSnapshot | undefined> {
  const { nonces = [], tokens = [] } = scope
  const ruleKeys = (ids: readonly number[]) =>
    ids.map((id) => stored(address, 'ContextRuleData', id))
  const head = await readEntries(network, [
    archivalSettingsKey(),
    ...[address, ...tokens].map(instanceKey),
    ...nonces.map((nonce) => nonceKey(address, nonce)),
    ...ruleKeys(scope.ruleIds ?? []),
  ])
  const instance = instanceOf(head.get(instanceKey(address)))
  const bare: AccountSnapshot = {
    address,
    networkPassphrase: network.networkPassphrase,
    ledger: head.ledger,
    code: instance ? 'unknown' : 'missing',
    rules: [],
    verifiers: {},
    nonces: new Map(
      nonces.map((nonce) => [nonce, head.get(nonceKey(address, nonce))?.liveUntil ?? 0]),
    ),
    tokens: fromNode(() => unitsOf(head, tokens)),
    maxEntryTtl: maxEntryTtl(head),
  }
  if (instance?.kind !== 'account') return bare

  const ids = [...new Set(scope.ruleIds ?? allRuleIds(address, instance))]
  const keys = ruleKeys(ids)
  const ruleEntries = scope.ruleIds ? head : await readEntries(network, keys)
  const records = keys.flatMap((key, i) => {
    const value = contractValue(ruleEntries.get(key))
    return value ? [fromNode(() => ruleRecord(ids[i] as number, value))] : []
  })
  const rest = await resolveRules(network, address, records)
  return (
    rest && {
      ...bare,
      ...rest,
      code: 'account',
      ruleIds: scope.ruleIds,
      tokens: { ...bare.tokens, ...rest.tokens },
    }
  )
}

function maxEntryTtl(entries: Entries): number {
  const data = entries.get(archivalSettingsKey())?.data
  if (data?.type === 'configSetting' && data.configSetting.type === 'configSettingStateArchival') {
    return data.configSetting.stateArchivalSettings.maxEntryTtl
  }
  throw nodeFault("left out the network's archival settings.")
}

function allRuleIds(address: string, instance: Instance): number[] {
  const length = fromNode(() => read.u32(instance.field('NextId')))
  if (length > MAX_RULE_IDS) {
    throw new StarlatchError(
      'TOO_LARGE',
      `${address} has had more than ${MAX_RULE_IDS} rules. Name the ones to read.`,
    )
  }
  return Array.from({ length }, (_, id) => id)
}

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

/** Follows the rules' ids to their signers and policies, and those to their code and state. */
async function resolveRules(
  network: Network,
  address: string,
  records: ReturnType<typeof ruleRecord>[],
) {
  const signerKey = (id: number) => stored(address, 'SignerData', id)
  const policyKey = (id: number) => stored(address, 'PolicyData', id)
  const memberKeys = records.flatMap((rule) => [
    ...rule.signerIds.map(signerKey),
    ...rule.policyIds.map(policyKey),
  ])
  const members = await readEntries(network, memberKeys)
  if (memberKeys.some((key) => !members.get(key))) return undefined

  const member = (key: xdr.LedgerKey) => read.struct(contractValue(members.get(key)))
  const listed = fromNode(() =>
    records.map(({ signerIds, policyIds, ...rule }) => ({
      ...rule,
      signers: signerIds.map((id) => ruleSignerFromScVal(member(signerKey(id)).signer)),
      policies: policyIds.map((id) => read.address(member(policyKey(id)).policy)),
    })),
  )
  const verifiers = listed.flatMap(({ signers }) => signers.flatMap(verifierOf))
  const tokens = listed.flatMap(({ scope }) => (scope.type === 'call' ? [scope.contract] : []))
  const stateKey = (policy: string, ruleId: number) =>
    dataKey(policy, policyStateKey(address, ruleId))
  const code = await readEntries(network, [
    ...[...new Set([...verifiers, ...tokens, ...listed.flatMap((rule) => rule.policies)])].map(
      instanceKey,
    ),
    ...listed.flatMap(({ id, policies }) => policies.map((policy) => stateKey(policy, id))),
  ])
  const kindOf = (contract: string) =>
    instanceOf(code.get(instanceKey(contract)))?.kind ?? 'unknown'

  return fromNode(() => ({
    rules: listed.map(
      (rule): Rule => ({
        ...rule,
        policies: rule.policies.map((policy) =>
          policyOf(policy, kindOf(policy), contractValue(code.get(stateKey(policy, rule.id)))),
        ),
      }),
    ),
    verifiers: Object.fromEntries(
      verifiers.flatMap((verifier): [string, Scheme][] => {
        const kind = kindOf(verifier)
        return kind === 'ed25519' || kind === 'webauthn' ? [[verifier, kind]] : []
      }),
    ),
    tokens: unitsOf(code, tokens),
  }))
}

const verifierOf = (signer: RuleSigner) => (signer.type === 'external' ? [signer.verifier] : [])

function policyOf(address: string, kind: Instance['kind'], state: xdr.ScVal | undefined): Policy {
  if (!Object.hasOwn(policyReaders, kind)) return { address, type: 'unknown' }
  if (!state) return { address, type: 'uninstalled' }
  return { address, ...policyReaders[kind as keyof typeof policyReaders](state) }
}

const unitsOf = (entries: Entries, contracts: readonly string[]): Record<string, TokenUnit> =>
  Object.fromEntries(
    contracts.flatMap((contract) => {
      const unit = assetUnit(instanceOf(entries.get(instanceKey(contract))))
      return unit ? [[contract, unit]] : []
    }),
  )
