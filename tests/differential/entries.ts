// Draws calls and signs them: valid ones, ones at the edge of a limit, and broken ones.
import {
  allowancesOf,
  callToHostFunction,
  callToInvocation,
  digestFormOf,
  entryToXdr,
  hasEnded,
  MONEY_FUNCTIONS,
  newEntry,
  POLICY_FUNCTIONS,
  POWERFUL_FUNCTIONS,
  policyOfType,
  proofFromScVal,
  proofToScVal,
  sc,
  signerId,
  signUnderRules,
} from '@starlatch/core'
import { webAuthCall } from '@starlatch/webauth'
import { xdr } from '@stellar/stellar-sdk'
import { batchOf, drawBatcher, drawOddBatch } from './batches.ts'

function drawTransfer({ tokens, recipients }, random, { snapshot, ledger }, rule) {
  const allowance = random.chance(0.9) ? random.pick(allowancesOf(rule, ledger)) : undefined
  const token = allowance?.token ?? random.pick(tokens)
  const edges = [allowance?.left, allowance?.maxPerCall].flatMap((edge) =>
    edge === undefined ? [] : [edge, edge + 1n],
  )
  const amount =
    random.chance(0.45) && edges.length > 0 ? random.pick(edges) : BigInt(random.int(120))
  const wanted = random.pick(allowance?.to.length && random.chance(0.8) ? allowance.to : recipients)
  const to = token === tokens[0] || wanted.startsWith('C') ? wanted : recipients[0]
  return {
    contract: token,
    method: 'transfer',
    args: [sc.address(snapshot.address), sc.address(to), sc.i128(amount)],
  }
}

/** A call that the rule is likely to allow, so that something else decides the verdict. */
function drawHarmless({ tokens, dapps, recipients }, random, { snapshot, ledger }, rule) {
  const me = sc.address(snapshot.address)
  const [allowance] = allowancesOf(rule, ledger)
  const contract = rule.scope.contract ?? allowance?.token ?? random.pick(dapps)
  if (contract === snapshot.address)
    return { contract, method: 'update_context_rule_name', args: [sc.u32(0), sc.string('owner')] }
  if (!tokens.includes(contract)) return { contract, method: 'agree', args: [sc.vec([me])] }
  const to =
    allowance?.to.find((address) => contract === tokens[0] || address.startsWith('C')) ??
    recipients[0]
  return {
    contract,
    method: 'transfer',
    args: [me, sc.address(to), sc.i128(BigInt(random.int(2)))],
  }
}

/** A call that asks for the account's authorization, and succeeds if it gets it. */
function drawRoot(stage, random, state, rule) {
  if (random.chance(0.6)) return drawTransfer(stage, random, state, rule)
  const { address } = state.snapshot
  const [me, token, other] = [
    sc.address(address),
    random.pick(stage.tokens),
    sc.address(stage.dapps[0]),
  ]
  const { permissionsPolicy, permissionsPolicyV2 } = stage.net.contracts
  const agree = { contract: random.pick(stage.dapps), method: 'agree', args: [sc.vec([me])] }
  const protect = [sc.address(random.pick(stage.dapps)), xdr.ScVal.scvBool(random.chance(0.5)), me]
  return random.pick([
    ...Array(6).fill(agree),
    {
      contract: token,
      method: 'approve',
      args: [me, other, sc.i128(5n), sc.u32(state.ledger.sequence + 5)],
    },
    { contract: stage.tokens[1], method: 'burn', args: [me, sc.i128(1n)] },
    {
      contract: address,
      method: 'update_context_rule_name',
      args: [sc.u32(0), sc.string('renamed')],
    },
    {
      contract: address,
      method: 'execute',
      args: [sc.address(token), sc.symbol('transfer'), sc.vec([me, other, sc.i128(9n)])],
    },
    {
      contract: random.pick([permissionsPolicy, permissionsPolicyV2]),
      method: 'set_protected',
      args: protect,
    },
  ])
}

/** The account checks every node of a tree, made or not, so these need not be calls that work. */
function drawSubCall(stage, random, state, rule) {
  const { address } = state.snapshot
  const { contracts } = stage.net
  const helper = stage.members.at(-1).listed.address
  const transfer = drawTransfer(stage, random, state, rule)
  const [from, to] = transfer.args
  const login = (fields) =>
    webAuthCall(contracts.webAuth, { account: address, home_domain: 'shop.example', ...fields })
  const anywhere = () =>
    random.pick([
      ...stage.dapps,
      ...stage.dapps,
      ...stage.tokens,
      helper,
      address,
      contracts.thresholdPolicy,
      contracts.permissionsPolicy,
      contracts.permissionsPolicyV2,
    ])
  const named = () =>
    random.pick([
      ...(policyOfType(rule, 'permissions')?.permissions.calls.flatMap(
        ({ functions }) => functions,
      ) ?? []),
      'swap',
      'balance',
      'set_paused',
    ])
  const unordered = xdr.ScVal.scvMap(
    [2, 1].map((key) => new xdr.ScMapEntry({ key: sc.u32(key), val: from })),
  )
  const listing = () => {
    const calls = Array.from({ length: random.int(3) }, () =>
      (random.chance(0.5) ? drawHarmless : drawSubCall)(stage, random, state, rule),
    )
    return drawOddBatch(stage, random, address, calls)
  }
  return random.pick([
    listing,
    listing,
    () => transfer,
    () => ({ ...transfer, args: [sc.address(helper), to, sc.i128(0n)] }),
    () => ({
      ...transfer,
      args: random.pick([
        [from, to, sc.i128(-1n)],
        [to, from, sc.i128(1n)],
        [from, to],
        [from, to, sc.u32(1)],
        [from, sc.u32(1), sc.i128(1n)],
        [...transfer.args, to],
        [from, to, sc.i128(2n ** 127n - 1n)],
      ]),
    }),
    () =>
      login({
        home_domain: random.pick([
          'shop.example',
          'Shop.EXAMPLE',
          'localhost:8080',
          'localhost',
          'evil.test',
          'x'.repeat(200),
        ]),
      }),
    () =>
      random.pick([
        login({ account: helper }),
        { ...login(), args: [] },
        { ...login(), args: [from] },
      ]),
    () => ({ contract: anywhere(), method: named(), args: [] }),
    () => ({
      contract: anywhere(),
      method: random.pick([...POLICY_FUNCTIONS, ...POWERFUL_FUNCTIONS, ...MONEY_FUNCTIONS]),
      args: transfer.args,
    }),
    () => ({
      contract: anywhere(),
      method: 'swap',
      args: [
        random.pick([
          sc.struct({ context_type: from }),
          sc.struct({ id: from }),
          unordered,
          sc.symbol('no spaces'),
        ]),
      ],
    }),
  ])()
}

/** A batch that runs if it is authorized. Some of its calls ask for no authorization. */
function drawBatch(stage, random, state, rule) {
  const asking = Array.from({ length: 1 + random.int(3) }, () =>
    (random.chance(0.55) ? drawHarmless : drawRoot)(stage, random, state, rule),
  )
  const silent = random.some(
    [
      { contract: random.pick(stage.dapps), method: 'agree', args: [sc.vec([])] },
      { contract: stage.tokens[0], method: 'decimals' },
    ],
    0.12,
  )
  const batch = batchOf(drawBatcher(stage, random), state.snapshot.address, [...asking, ...silent])
  return { ...batch, subCalls: asking }
}

const flipped = (bytes, random) => {
  const at = random.int(Math.max(bytes.length, 1))
  return bytes.map((byte, i) => (i === at ? byte ^ (1 << random.int(8)) : byte))
}

/** Changes to a signed entry and its delegates' entries. */
const tampering = (random, snapshot) => {
  const proof =
    (change) =>
    ([entry, ...rest]) => {
      const old = proofFromScVal(entry.signature)
      return [{ ...entry, signature: proofToScVal({ ...old, ...change(old) }) }, ...rest]
    }
  const delegates =
    (change) =>
    ([entry, ...rest]) => [entry, ...rest.flatMap(change)]
  return [
    proof(({ ruleIds }) => ({ ruleIds: ruleIds.map(() => random.pick(snapshot.rules).id) })),
    proof(({ ruleIds }) => ({ ruleIds: ruleIds.slice(1) })),
    proof(({ signatures }) => ({ signatures: signatures.slice(1) })),
    proof(({ signatures }) => ({
      signatures: signatures.map((one) => ({ ...one, signature: flipped(one.signature, random) })),
    })),
    ([entry, ...rest]) => [{ ...entry, nonce: entry.nonce + 1n }, ...rest],
    ([entry, ...rest]) => [
      { ...entry, credentials: entry.credentials === 'v2' ? 'legacy' : 'v2' },
      ...rest,
    ],
    ([entry, ...rest]) => [
      {
        ...entry,
        signature: sc.map([
          ...entry.signature.map.map(({ key, val }) => [key, val]),
          [sc.symbol('zzz'), sc.u32(1)],
        ]),
      },
      ...rest,
    ],
    delegates(() => []),
    delegates((entry) => [{ ...entry, expiration: entry.expiration + 1 }]),
  ]
}

export async function drawSignedCall(stage, random, state, options) {
  const { rules, members, usedNonces, focus, soundShare = 0.3 } = options
  const { snapshot, ledger } = state
  // Some entries are signed without a fault, so that the rule's policies alone decide.
  const isSound = random.chance(soundShare)
  const slips = (odds) => !isSound && random.chance(odds)
  const live = rules.filter((one) => !hasEnded(one, ledger))
  const rule = focus ?? random.pick(live.length > 0 && random.chance(0.95) ? live : rules)
  const others = Array.from(
    {
      length:
        focus || rule.scope.contract
          ? random.pick([0, 0, 0, 0, 0, 1])
          : random.pick([0, 0, 1, 1, 1, 2]),
    },
    () => (random.chance(0.9) ? rule : random.pick(rules)),
  )
  const isHarmless = random.chance(
    others.length > 0 ? 0.85 : rule.scope.contract || focus ? 0.5 : 0.05,
  )
  const isBatch = !rule.scope.contract && random.chance(others.length > 0 ? 0.08 : 0.4)
  const draw = isBatch ? drawBatch : isHarmless ? drawHarmless : drawRoot
  const { subCalls: listed = [], ...root } = draw(stage, random, state, rule)
  const call = {
    ...root,
    subCalls: [...listed, ...others.map((other) => drawSubCall(stage, random, state, other))],
  }
  const ruleIds = [rule, ...listed.map(() => rule), ...others].map(({ id }) =>
    slips(0.02) ? random.pick([0, 99]) : id,
  )

  const inRules = [rule, ...others].flatMap(({ signers }) => signers.map(signerId))
  const signers = members.filter((member) =>
    inRules.includes(signerId(member.listed)) ? !slips(0.08) : slips(0.01),
  )
  const edges = [-1, 0, snapshot.maxEntryTtl - 1, snapshot.maxEntryTtl]
  const entry = {
    ...newEntry({
      address: snapshot.address,
      invocation: callToInvocation(call),
      expiration: 0,
      credentials: random.pick(['v2', 'legacy']),
    }),
    expiration: ledger.sequence + (slips(0.08) ? random.pick(edges) : random.pick([3, 60])),
    nonce:
      (slips(0.04) && usedNonces.at(-1 - random.int(3))) ||
      Buffer.from(random.bytes()).readBigInt64BE() >> 1n,
  }
  const form = slips(0.02) ? random.pick(['0.7', '0.8']) : digestFormOf(snapshot)
  const signed = await signUnderRules(entry, { ...snapshot, ruleIds, signers, form })
  const entries = slips(0.12) ? random.pick(tampering(random, snapshot))(signed) : signed
  return {
    call,
    isBatch,
    ruleIds,
    entries,
    signed: { func: callToHostFunction(call), auth: entries.map(entryToXdr) },
  }
}
