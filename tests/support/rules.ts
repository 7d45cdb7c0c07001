// Sets up rules by raw calls, so that tests can make ones that the library would refuse to.
import { call } from '@starlatch/client'
import { permissionsToScVal, read, ruleSignerToScVal, sc } from '@starlatch/core'
import { testKey } from '@starlatch/testing'
import { xdr } from '@stellar/stellar-sdk'
import { XLM } from './chain.ts'

export const listed = (net, signer) =>
  signer.type
    ? signer
    : {
        type: 'external',
        verifier: net.contracts[`${signer.scheme}Verifier`],
        keyData: signer.keyData,
      }

/** The account, on a client that knows only the first generation's contracts. Its grants go under the first policy. */
export function firstGeneration(account) {
  const { permissionsPolicyV2: _, batch: __, ...contracts } = account.client.contracts
  return { ...account, client: { ...account.client, contracts } }
}

/** A permissions policy of either generation, as `addRule` takes it. */
export const permitted = (net, generation, permissions, ledgerMillis = 5000) =>
  generation === 1
    ? [net.contracts.permissionsPolicy, permissionsToScVal(permissions)]
    : [
        net.contracts.permissionsPolicyV2,
        sc.variant('Terms', permissionsToScVal(permissions), sc.u32(ledgerMillis)),
      ]

export const stockLimit = (net, limit, periodLedgers = 17_280) => [
  net.contracts.spendingLimitPolicy,
  sc.struct({ spending_limit: sc.i128(limit), period_ledgers: sc.u32(periodLedgers) }),
]

export const threshold = (net, count) => [
  net.contracts.thresholdPolicy,
  sc.struct({ threshold: sc.u32(count) }),
]

export const weighted = (net, needed, weights) => [
  net.contracts.weightedThresholdPolicy,
  sc.struct({
    threshold: sc.u32(needed),
    signer_weights: sc.map(
      weights.map(([signer, weight]) => [ruleSignerToScVal(listed(net, signer)), sc.u32(weight)]),
    ),
  }),
]

/** Returns the new rule's id. Without `contract` it is a Default rule. */
export async function addRule(
  net,
  owner,
  { contract, name = 'rule', validUntil, signers = [], policies = [] },
) {
  const args = [
    contract ? sc.variant('CallContract', sc.address(contract)) : sc.variant('Default'),
    sc.string(name),
    validUntil === undefined ? xdr.ScVal.scvVoid() : sc.u32(validUntil),
    sc.vec(signers.map((signer) => ruleSignerToScVal(listed(net, signer)))),
    sc.map(policies.map(([address, params]) => [sc.address(address), params])),
  ]
  const { value } = await call(owner, {
    contract: owner.address,
    method: 'add_context_rule',
    args,
    unsafe: true,
  })
  return read.u32(read.struct(value).id)
}

/** A new key under the stock limit on XLM, as the account that it acts for. */
export async function stockSession(net, owner, { limit = 10n * XLM, period, validUntil } = {}) {
  const key = testKey()
  const rule = { contract: net.contracts.nativeToken, name: 'agent', validUntil, signers: [key] }
  const ruleId = await addRule(net, owner, { ...rule, policies: [stockLimit(net, limit, period)] })
  return { ...owner, signers: [key], key, ruleId }
}
