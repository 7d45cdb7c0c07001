// The server refuses first, and the chain refuses by itself when the server is left out.
import { sendUnchecked, signCall, signUnchecked } from '@starlatch/client'
import { proofFromScVal, proofToScVal } from '@starlatch/core'
import { getTransaction } from '@starlatch/rpc'
import { expect, test } from 'vitest'
import {
  addRule,
  altered,
  balanceOf,
  check,
  fundedAccount,
  fundedKey,
  latestLedger,
  relay,
  stockSession,
  transfer,
  useLocalnet,
  XLM,
} from '#support'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const attacker = fundedKey(net)
const paying = (amount) => transfer(net, owner.address, net.contracts.factory, amount)

test('the way around the server does work for a payment within the limit', async () => {
  const [agent, before] = [await stockSession(net, owner), await balanceOf(net, owner.address)]
  await sendUnchecked(net, attacker, await signUnchecked(agent, paying(10n * XLM), [agent.ruleId]))
  expect(await balanceOf(net, owner.address)).toBe(before - 10n * XLM)
})

const attempts = {
  async 'one stroop over the limit'(agent) {
    await net.client.submit(await signCall(agent, paying(6n * XLM)))
    return [
      await signUnchecked(agent, paying(4n * XLM + 1n), [agent.ruleId]),
      'LIMIT_EXCEEDED',
      'LIMIT_EXCEEDED',
    ]
  },
  async 'an expired rule'(agent) {
    net.advance({ ledgers: 100 })
    return [await signUnchecked(agent, paying(1n), [agent.ruleId]), 'RULE_EXPIRED', 'RULE_REFUSED']
  },
  async 'rule ids changed after signing'(agent) {
    const ruleIds = [await addRule(net, owner, { signers: agent.signers })]
    const signed = altered(await signCall(agent, paying(1n)), ({ signature }) => ({
      signature: proofToScVal({ ...proofFromScVal(signature), ruleIds }),
    }))
    return [signed, 'SIGNATURE_INVALID', 'SIGNATURE_INVALID']
  },
  async "a session key on the owner's rule"(agent) {
    return [await signUnchecked(agent, paying(1n), [0]), 'SIGNER_NOT_IN_RULE', 'RULE_REFUSED']
  },
}

test.each(Object.keys(attempts))('%s is refused twice', async (name) => {
  const agent = await stockSession(net, owner, { validUntil: (await latestLedger(net)) + 50 })
  const [signed, serverCode, chainCode] = await attempts[name](agent)
  const before = await balanceOf(net, owner.address)
  expect(await check(net, signed)).toMatchObject({
    http: 200,
    verdict: 'denied',
    by: 'judge',
    code: serverCode,
  })
  expect(await relay(net, signed)).toMatchObject({ http: 400, code: serverCode })

  const refusal = await sendUnchecked(net, attacker, signed).catch((error) => error)
  expect(refusal.code).toBe(chainCode)
  expect((await getTransaction(net, refusal.hash)).status).toBe('FAILED')
  expect(await balanceOf(net, owner.address)).toBe(before)
})
