// Does what someone who stole a key would: signs without asking the judge, and sends without a
// relayer. The wallet's demonstration and the tests use it to show that the chain refuses by itself.

import {
  type Call,
  callToHostFunction,
  callToInvocation,
  digestFormOf,
  type Ed25519Signer,
  entryFromXdr,
  entryToXdr,
  heldSigners,
  newEntry,
  policyStateKey,
  proofFromScVal,
  protectedKey,
  sc,
  signatureExpiration,
  signUnderRules,
} from '@starlatch/core'
import {
  codeKey,
  dataKey,
  instanceKey,
  instanceOf,
  invokeOperation,
  type Network,
  nonceKey,
  type Receipt,
  readEntries,
  readSnapshot,
  sendOperations,
  simulate,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Account } from '../account.ts'
import type { SignedCall } from './submit.ts'

export async function signUnchecked(
  account: Account,
  call: Call,
  ruleIds: readonly number[],
): Promise<SignedCall> {
  const snapshot = await readSnapshot(account.client, account.address)
  const expiration = signatureExpiration(snapshot.ledger)
  const entry = newEntry({
    address: account.address,
    invocation: callToInvocation(call),
    expiration,
  })
  const signed = await signUnderRules(entry, {
    ...account.client,
    form: digestFormOf(snapshot),
    ruleIds,
    signers: heldSigners(snapshot, account.signers),
  })
  return { func: callToHostFunction(call), auth: signed.map(entryToXdr) }
}

const GENEROUS = { instructions: 100_000_000, diskReadBytes: 20_000, writeBytes: 100_000 }
const RESOURCE_FEE = 50_000_000n
/** The second permissions policy keeps a grant in either. */
const DURABILITIES = [xdr.ContractDataDurability.persistent, xdr.ContractDataDurability.temporary]

/** A call that fails in simulation gets no footprint from it, so this one is put together by hand. */
export async function sendUnchecked(
  network: Network,
  payer: Ed25519Signer,
  call: SignedCall,
): Promise<Receipt> {
  const footprints = [
    (await simulate(network, { func: call.func })).data.resources.footprint,
    ...(await Promise.all(call.auth.map((entry) => checkAuthFootprint(network, entry)))),
  ]
  const distinct = (keys: xdr.LedgerKey[]) => new Map(keys.map((key) => [key.toXdr('base64'), key]))
  const written = distinct(footprints.flatMap(({ readWrite }) => readWrite))
  const onlyRead = [...distinct(footprints.flatMap(({ readOnly }) => readOnly))].filter(
    ([id]) => !written.has(id),
  )
  const footprint = new xdr.LedgerFootprint({
    readOnly: onlyRead.map(([, key]) => key),
    readWrite: [...written.values()],
  })
  const data = new xdr.SorobanTransactionData({
    ext: xdr.SorobanTransactionDataExt.v0(),
    resources: new xdr.SorobanResources({ footprint, ...GENEROUS }),
    resourceFee: RESOURCE_FEE,
  })
  return sendOperations(network, {
    payer,
    operations: [invokeOperation(call.func, call.auth)],
    resources: async () => data,
    maxFee: 2n * RESOURCE_FEE,
  })
}

/** What the account's `__check_auth` may touch for an entry. */
async function checkAuthFootprint(network: Network, signed: xdr.SorobanAuthorizationEntry) {
  const entry = entryFromXdr(signed)
  if (!entry) return { readOnly: [], readWrite: [] }
  const { address } = entry
  const ruleIds = proofFromScVal(entry.signature)?.ruleIds ?? []
  const { rules } = await readSnapshot(network, address, { ruleIds })
  const ruleReads = await Promise.all(
    rules.map(({ id }) =>
      simulate(network, {
        func: callToHostFunction({
          contract: address,
          method: 'get_context_rule',
          args: [sc.u32(id)],
        }),
      }),
    ),
  )
  const helpers = rules.flatMap(({ signers, policies }) => [
    ...signers.flatMap((signer) => (signer.type === 'external' ? [signer.verifier] : [])),
    ...policies.map((policy) => policy.address),
  ])
  const instances = [address, ...helpers].map(instanceKey)
  const found = await readEntries(network, instances)
  return {
    readOnly: [
      ...ruleIds.map((id) => dataKey(address, sc.variant('ContextRuleData', sc.u32(id)))),
      ...ruleReads.flatMap(({ data }) => data.resources.footprint.readOnly),
      ...instances,
      ...helpers.map((policy) => dataKey(policy, protectedKey(address))),
      ...instances.flatMap((key) => instanceOf(found.get(key))?.wasmHash ?? []).map(codeKey),
    ],
    readWrite: [
      nonceKey(address, entry.nonce),
      ...rules.flatMap(({ id, policies }) =>
        policies.flatMap((policy) =>
          DURABILITIES.map((kind) => dataKey(policy.address, policyStateKey(address, id), kind)),
        ),
      ),
    ],
  }
}
