// What an admin does to an account's rules between the drawn calls.
import { call, moveGrant } from '@starlatch/client'
import { permissionsToScVal, policyOfType, sc } from '@starlatch/core'
import { drawLedgerMillis, drawPermissions } from './world.ts'

/** The arguments of a permissions policy's setters, up to the account. */
export const setters = {
  terms: (stage, random, { generation }, ruleId, time) => [
    'set_permissions',
    [
      permissionsToScVal(drawPermissions(stage, random, time)),
      ...(generation === 2 ? [sc.u32(drawLedgerMillis(random))] : []),
      sc.u32(ruleId),
    ],
  ],
  pause: (paused, ruleId) => [
    'set_paused',
    [sc.bool(paused), sc.struct({ id: sc.u32(ruleId), context_type: sc.variant('Default') })],
  ],
}

const manage = (owner, method, args) =>
  call(owner, { contract: owner.address, method, args, unsafe: true })

/** Calls a policy as the account. */
export const setOn = (owner, { address }, [method, args]) =>
  manage(owner, 'execute', [
    sc.address(address),
    sc.symbol(method),
    sc.vec([...args, sc.address(owner.address)]),
  ])

/** Whether the rule's one grant is under the first policy. */
export const isFirst = ({ policies }) =>
  policies.flatMap(({ generation }) => generation ?? []).join() === '1'

/** Changes, renews, pauses, resumes or moves a grant, protects a contract, or takes a signer off a rule. */
export async function changeSomething(stage, owner, random, { snapshot, ledger }) {
  const rules = snapshot.rules.slice(1)
  const grantOn = (rule) => policyOfType(rule, 'permissions')
  // Most of a run would otherwise be spent on grants that allow nothing.
  const stopped = rules.filter((rule) => grantOn(rule)?.gone || grantOn(rule)?.paused)
  const rule = random.pick(stopped.length > 0 && random.chance(0.5) ? stopped : rules)
  const policy = grantOn(rule)
  if (!policy) {
    const args = [sc.u32(rule.id), sc.u32(rule.signerIds[0])]
    return rule.signers.length > 1 && manage(owner, 'remove_signer', args)
  }
  if (isFirst(rule) && random.chance(0.4)) return moveGrant(owner, { ruleId: rule.id })
  const canPause = policy.generation === 2 && !policy.gone && !(policy.liveUntil < ledger.sequence)
  if (canPause && random.chance(policy.paused ? 0.7 : 0.4))
    return setOn(owner, policy, setters.pause(!policy.paused, rule.id))
  if (random.chance(0.15)) {
    const contract = sc.address(random.pick([...stage.batchers, ...stage.dapps]))
    return setOn(owner, policy, ['set_protected', [contract, sc.bool(true)]])
  }
  return setOn(owner, policy, setters.terms(stage, random, policy, rule.id, ledger.time))
}
