// Each case is put to the judge and to the real host.
import { signCall, signUnchecked } from '@starlatch/client'
import { nextLedger, readSnapshot } from '@starlatch/rpc'
import { xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import {
  addRule,
  altered,
  contractWasm,
  fundedAccount,
  latestLedger,
  listed,
  stockLimit,
  stockSession,
  testKey,
  testPasskey,
  threshold,
  transfer,
  unknownBuild,
  useLocalnet,
  verdicts,
  weighted,
  XLM,
} from '#support'
import {
  callToHostFunction,
  callToInvocation,
  entryFromXdr,
  entryToXdr,
  judge,
  newEntry,
  proofFromScVal,
  proofToScVal,
  sc,
  signUnderRules,
} from '../index.ts'

const net = await useLocalnet()
const owner = await fundedAccount(net)
const shop = net.contracts.factory
const splitter = net.deploy(contractWasm('splitter'))
const paying = (amount, from = owner.address) => transfer(net, from, shop, amount)
const both = (code) => ({ judge: code, host: code })
const withProof = (signed, change) =>
  altered(signed, ({ signature }) => {
    const proof = proofFromScVal(signature)
    return { signature: proofToScVal({ ...proof, ...change(proof) }) }
  })

async function signedBy(
  signers,
  ruleIds,
  { request = paying(1n), networkPassphrase = net.networkPassphrase, ...fields } = {},
) {
  const entry = newEntry({
    address: owner.address,
    invocation: callToInvocation(request),
    expiration: (await latestLedger(net)) + 10,
    ...fields,
  })
  const held = signers.map((signer) => ({ signer, listed: signer.listed ?? listed(net, signer) }))
  return {
    func: callToHostFunction(request),
    auth: (await signUnderRules(entry, { networkPassphrase, ruleIds, signers: held })).map(
      entryToXdr,
    ),
  }
}

describe('signatures', () => {
  test.each(['v2', 'legacy'])('a passkey signs with %s credentials', async (credentials) => {
    expect(await verdicts(net, await signedBy(owner.signers, [0], { credentials }))).toEqual(
      both('OK'),
    )
  })

  test.each([
    ['the credential type', () => ({ credentials: 'legacy' })],
    ['the nonce', ({ nonce }) => ({ nonce: nonce ^ 1n })],
    ['the expiration', ({ expiration }) => ({ expiration: expiration + 1 })],
  ])('changing %s after signing breaks the signature', async (_, change) => {
    expect(await verdicts(net, altered(await signedBy(owner.signers, [0]), change))).toEqual(
      both('SIGNATURE_INVALID'),
    )
  })

  test('a signature for another network is refused', async () => {
    const signed = await signedBy(owner.signers, [0], {
      networkPassphrase: 'Test SDF Network ; September 2015',
    })
    expect(await verdicts(net, signed)).toEqual(both('SIGNATURE_INVALID'))
  })

  test('an entry without a signature is refused', async () => {
    const signed = altered(await signedBy([], [0]), () => ({ signature: xdr.ScVal.scvVoid() }))
    expect(await verdicts(net, signed)).toEqual({ judge: 'AUTH_MALFORMED', host: 'AUTH_REFUSED' })
    expect(await verdicts(net, await signedBy([], [0]))).toEqual({
      judge: 'SIGNERS_MISSING',
      host: 'RULE_REFUSED',
    })
  })

  test('a signer outside the chosen rule may not be appended', async () => {
    const { key } = await stockSession(net, owner)
    expect(await verdicts(net, await signedBy([...owner.signers, key], [0]))).toEqual(
      both('SIGNER_NOT_IN_RULE'),
    )
  })

  test("keys of different lengths on one verifier must be in the host's order", async () => {
    const [a, b] = [await testPasskey(), await testPasskey()].sort((x, y) =>
      Buffer.compare(x.keyData, y.keyData),
    )
    // The contract ignores what follows the point, so the key that sorts first can be the longer.
    const long = { ...a, keyData: Uint8Array.of(...a.keyData, 0, 0, 0, 0) }
    const signed = await signedBy([b, long], [await addRule(net, owner, { signers: [b, long] })])
    expect(await verdicts(net, signed)).toEqual(both('OK'))
    const reversed = altered(signed, ({ signature: { map } }) => ({
      signature: sc.struct({
        context_rule_ids: map[0].val,
        signers: xdr.ScVal.scvMap(map[1].val.map.toReversed()),
      }),
    }))
    const outcome = await verdicts(net, reversed)
    expect(outcome.judge).toBe('AUTH_MALFORMED')
    expect(outcome.host).not.toBe('OK')
  })
})

describe('freshness', () => {
  test('a signature holds through its last ledger, and no longer', async () => {
    const signed = await signedBy(owner.signers, [0])
    net.advance({ ledgers: 9 })
    expect(await verdicts(net, signed)).toEqual(both('OK'))
    net.advance({ ledgers: 1 })
    expect(await verdicts(net, signed)).toEqual(both('SIGNATURE_EXPIRED'))
  })

  test("a signature may not outlive the network's longest entry", async () => {
    const last = (await latestLedger(net)) + (await readSnapshot(net, owner.address)).maxEntryTtl
    expect(await verdicts(net, await signedBy(owner.signers, [0], { expiration: last }))).toEqual(
      both('OK'),
    )
    expect(
      await verdicts(net, await signedBy(owner.signers, [0], { expiration: last + 1 })),
    ).toEqual(both('SIGNATURE_TOO_LONG_LIVED'))
  })

  test('an entry is good once', async () => {
    const signed = await signedBy(owner.signers, [0])
    await net.client.submit(signed)
    expect(await verdicts(net, signed)).toEqual(both('NONCE_USED'))
  })
})

describe('rules', () => {
  test('a rule holds through its last ledger, and no longer', async () => {
    const agent = await stockSession(net, owner, { validUntil: (await latestLedger(net)) + 3 })
    const signed = await signedBy([agent.key], [agent.ruleId])
    net.advance({ ledgers: 1 })
    expect(await verdicts(net, signed)).toEqual(both('OK'))
    net.advance({ ledgers: 1 })
    expect(await verdicts(net, signed)).toEqual({ judge: 'RULE_EXPIRED', host: 'RULE_REFUSED' })
  })

  test('a rule for one contract does not cover another', async () => {
    const { key, ruleId } = await stockSession(net, owner)
    const request = transfer(net, owner.address, shop, 1n, net.contracts.usdcToken)
    expect(await verdicts(net, await signedBy([key], [ruleId], { request }))).toEqual({
      judge: 'RULE_OUT_OF_SCOPE',
      host: 'RULE_REFUSED',
    })
  })

  test('a rule that does not exist, or too many rule ids, is refused', async () => {
    expect(await verdicts(net, await signedBy(owner.signers, [999]))).toEqual(
      both('RULE_NOT_FOUND'),
    )
    expect(await verdicts(net, await signedBy(owner.signers, [0, 0]))).toEqual(
      both('AUTH_MALFORMED'),
    )
  })

  test('rule ids cannot be changed after signing, even to a rule of the same key', async () => {
    const key = testKey()
    const [first, second] = [
      await addRule(net, owner, { signers: [key] }),
      await addRule(net, owner, { signers: [key] }),
    ]
    const signed = withProof(await signedBy([key], [first]), () => ({ ruleIds: [second] }))
    expect(await verdicts(net, signed)).toEqual(both('SIGNATURE_INVALID'))
  })

  test('thresholds count signers, and weighted thresholds weigh them', async () => {
    const [a, b, c] = [testKey(), testKey(), await testPasskey()]
    const counted = await addRule(net, owner, { signers: [a, b, c], policies: [threshold(net, 2)] })
    const weighed = await addRule(net, owner, {
      signers: [a, b, c],
      policies: [
        weighted(net, 3, [
          [a, 3],
          [b, 1],
          [c, 1],
        ]),
      ],
    })
    expect(await verdicts(net, await signedBy([b, c], [counted]))).toEqual(both('OK'))
    expect(await verdicts(net, await signedBy([a], [counted]))).toEqual(both('SIGNERS_MISSING'))
    expect(await verdicts(net, await signedBy([a], [weighed]))).toEqual(both('OK'))
    expect(await verdicts(net, await signedBy([b, c], [weighed]))).toEqual(both('SIGNERS_MISSING'))
  })
})

describe('the stock spending limit', () => {
  const attempt = async (agent, amount) =>
    verdicts(net, await signUnchecked(agent, paying(amount), [agent.ruleId]))

  test('allows the limit, and not one stroop more', async () => {
    const agent = await stockSession(net, owner)
    await net.client.submit(await signCall(agent, paying(6n * XLM)))
    expect(await attempt(agent, 4n * XLM)).toEqual(both('OK'))
    expect(await attempt(agent, 4n * XLM + 1n)).toEqual(both('LIMIT_EXCEEDED'))
  })

  test('frees a payment when it is exactly one period old', async () => {
    const agent = await stockSession(net, owner, { period: 20 })
    await net.client.submit(await signCall(agent, paying(10n * XLM)))
    net.advance({ ledgers: 18 })
    expect(await attempt(agent, 1n)).toEqual(both('LIMIT_EXCEEDED'))
    net.advance({ ledgers: 1 })
    expect(await attempt(agent, 10n * XLM)).toEqual(both('OK'))
  })

  test('refuses `approve`, and an entry that nobody signed', async () => {
    const { key, ruleId } = await stockSession(net, owner)
    const request = {
      ...paying(1n),
      method: 'approve',
      args: [...paying(1n).args, sc.u32((await latestLedger(net)) + 9)],
    }
    expect(await verdicts(net, await signedBy([key], [ruleId], { request }))).toEqual(
      both('POLICY_REFUSED'),
    )
    expect(await verdicts(net, await signedBy([], [ruleId]))).toEqual({
      judge: 'SIGNERS_MISSING',
      host: 'POLICY_REFUSED',
    })
  })

  test('adds up the transfers of one tree', async () => {
    const agent = await stockSession(net, owner)
    const outer = await addRule(net, owner, { contract: splitter, signers: [agent.key] })
    const split = (amount) => ({
      contract: splitter,
      method: 'split',
      args: [
        sc.address(owner.address),
        sc.address(net.contracts.nativeToken),
        sc.vec([shop, shop].map(sc.address)),
        sc.i128(amount),
      ],
      subCalls: [paying(amount), paying(amount)],
    })
    const ruleIds = [outer, agent.ruleId, agent.ruleId]
    expect(await verdicts(net, await signUnchecked(agent, split(5n * XLM), ruleIds))).toEqual(
      both('OK'),
    )
    expect(await verdicts(net, await signUnchecked(agent, split(5n * XLM + 1n), ruleIds))).toEqual(
      both('LIMIT_EXCEEDED'),
    )
  })

  test('says what is left, and when more frees up', async () => {
    const agent = await stockSession(net, owner)
    await net.client.submit(await signCall(agent, paying(65_000_000n)))
    await expect(signCall(agent, paying(5n * XLM))).rejects.toThrow(
      /\("agent"\) has 3.5 XLM left of 10 a day; this sends 5. Enough frees up at 20\d\d-.* UTC/,
    )
  })
})

describe('the judge does not guess', () => {
  test('at a policy or a verifier whose code it does not know', async () => {
    const key = testKey()
    const policy = [net.deploy(unknownBuild('spending-limit-policy')), stockLimit(net, XLM)[1]]
    const limited = await addRule(net, owner, {
      contract: net.contracts.nativeToken,
      signers: [key],
      policies: [policy],
    })
    expect(await verdicts(net, await signedBy([key], [limited]))).toEqual({
      judge: 'unknown',
      host: 'OK',
    })

    const foreign = { ...listed(net, key), verifier: net.deploy(unknownBuild('ed25519-verifier')) }
    const ruleId = await addRule(net, owner, { signers: [foreign] })
    expect(await verdicts(net, await signedBy([{ ...key, listed: foreign }], [ruleId]))).toEqual({
      judge: 'unknown',
      host: 'OK',
    })
  })

  test('at a nonce or a rule that its snapshot was read without', async () => {
    const [entry] = (await signedBy(owner.signers, [0])).auth
    const verdictWith = async (scope) =>
      judge({
        snapshot: await readSnapshot(net, owner.address, scope),
        entry: entry.toXdr('base64'),
        ledger: await nextLedger(net),
      }).verdict
    const nonces = [entryFromXdr(entry).nonce]
    expect(await verdictWith({ nonces })).toBe('allowed')
    expect(await verdictWith({})).toBe('unknown')
    expect(await verdictWith({ nonces, ruleIds: [1] })).toBe('unknown')
  })
})
