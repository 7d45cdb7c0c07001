// Draws an account with many kinds of rules, on a real localnet whose clock the test holds.

import { p256 } from '@noble/curves/nist.js'
import { createClient, delegatedSigner } from '@starlatch/client'
import { ed25519Signer, p256Signer, platformBackend, ruleSignerToScVal, sc } from '@starlatch/core'
import { nextLedger } from '@starlatch/rpc'
import { Account, Keypair, MuxedAccount, StrKey } from '@stellar/stellar-sdk'
import {
  addRule,
  contractWasm,
  createLocalnet,
  listed,
  oldAccountWasm,
  permitted,
  stockLimit,
  testPasskey,
  threshold,
  unknownBuild,
  weighted,
} from '#support'
import { seeded } from './random.ts'

const PERIODS = [0, 60, 100, 3600, 86_400]

/** What the second policy is told of the network's pace: mostly the truth. */
export const drawLedgerMillis = (random) => random.pick([5000, 5000, 5000, 1000, 60_000, 0])

export async function createStage() {
  const clock = { seconds: 1_800_000_000 }
  const localnet = createLocalnet({ now: () => clock.seconds * 1000 })
  const random = seeded('stage')
  const key = () => ed25519Signer(StrKey.encodeEd25519SecretSeed(random.bytes()))
  const funded = (signer) => localnet.fund(signer.publicKey) && signer
  const { nativeToken, usdcToken, factory, webAuth } = localnet.contracts
  const client = await createClient({
    ...localnet,
    feePayer: Keypair.master(localnet.networkPassphrase).secret(),
    maxFee: '400',
  })
  const net = { ...localnet, client }
  const deployAccount = (wasm, owner) => {
    const address = net.deploy(wasm, [sc.vec([ruleSignerToScVal(listed(net, owner))]), sc.map([])])
    for (const asset of ['XLM', 'USDC']) net.fund(address, asset)
    return { client, address, signers: [owner] }
  }
  const secret = random.bytes()
  const publicKey = p256.getPublicKey(secret, false)
  const [classic, shop] = [funded(key()), funded(key())]
  const helper = deployAccount(contractWasm('account'), key())
  const holders = [
    key(),
    key(),
    await testPasskey(),
    await p256Signer({
      publicKey,
      sign: async (message) => platformBackend.p256Signing(secret, publicKey)(message),
    }),
  ]
  return {
    net,
    clock,
    key,
    deployAccount,
    tokens: [nativeToken, usdcToken],
    dapps: [0, 1].map(() => net.deploy(contractWasm('splitter'))),
    /** The batch contract, its code at another address, and the same functions under another hash. */
    batchers: [
      net.contracts.batch,
      net.deploy(contractWasm('batch')),
      net.deploy(unknownBuild('batch')),
    ],
    /** The classic ones have no USDC trust line. */
    recipients: [
      factory,
      webAuth,
      shop.publicKey,
      ...['1', '2'].map((id) => new MuxedAccount(new Account(shop.publicKey, '0'), id).accountId()),
    ],
    members: [
      ...holders.map((signer) => ({ signer, listed: listed(net, signer) })),
      { signer: classic, listed: { type: 'delegated', address: classic.publicKey } },
      { signer: delegatedSigner(helper), listed: { type: 'delegated', address: helper.address } },
    ],
  }
}

export function drawPermissions({ tokens, dapps, batchers, recipients, members }, random, now) {
  const anyCall = random.chance(0.3)
  const startsAt = random.chance(0.35) ? now + random.int(400) : 0
  const allowance = (token) => ({
    token,
    limit: BigInt(50 + random.int(1000)),
    period: random.pick(PERIODS),
    maxPerCall: random.chance(0.4) ? BigInt(20 + random.int(300)) : undefined,
    to: random.chance(0.4) ? random.few(recipients, 4) : [],
  })
  return {
    startsAt,
    endsAt:
      anyCall && random.chance(0.5)
        ? undefined
        : Math.max(now, startsAt) + random.pick([500, 40_000, 400_000, 4_000_000, 40_000_000]),
    anyCall,
    spend: [...random.some(tokens, 0.8), ...random.some(tokens, 0.2)].map(allowance),
    calls: [
      ...random.some([...dapps, members.at(-1).listed.address], 0.6),
      ...random.some(batchers, 0.1),
    ].map((contract) => ({
      contract,
      functions: random.some(
        ['agree', 'agree', 'swap', '__check_auth', 'mint', 'approve', 'install'],
        0.25,
      ),
    })),
    login: random.some(['shop.example', 'localhost:8080']),
  }
}

/** With `grantsOnly`, every rule but the owner's is one that the chain must hold to its limits. */
export async function drawAccount(stage, random, { grantsOnly = false } = {}) {
  const { net, members, tokens, dapps } = stage
  const isOld = random.chance(0.25)
  const owner = stage.deployAccount(isOld ? oldAccountWasm() : contractWasm('account'), stage.key())
  for (let count = 0; count < 7; count++) {
    const { sequence, time } = await nextLedger(net)
    const signers = random.few(members, 3).map((member) => member.listed)
    const granted = (generation = random.pick([1, 2, 2])) =>
      permitted(net, generation, drawPermissions(stage, random, time), drawLedgerMillis(random))
    const counted = () => threshold(net, 1 + random.int(signers.length))
    const limited = [
      () => ({ policies: [granted()] }),
      () => ({ policies: [granted()] }),
      () => ({ policies: [granted()] }),
      () => ({ policies: [granted(), counted()] }),
      () => ({ policies: random.chance(0.3) ? [granted(1), granted(2)] : [granted(2)] }),
      () => ({
        contract: random.pick(tokens),
        policies: [stockLimit(net, BigInt(50 + random.int(1000)), random.pick([10, 720]))],
      }),
    ]
    const unlimited = [
      () => ({ contract: random.pick([undefined, ...tokens, ...dapps, owner.address]) }),
      () => ({ policies: [counted()] }),
      () => ({
        policies: [
          weighted(
            net,
            1 + random.int(signers.length),
            signers.map((signer) => [signer, 1 + random.int(3)]),
          ),
        ],
      }),
    ]
    const validUntil = random.chance(0.15) ? sequence + 20 + random.int(2000) : undefined
    await addRule(net, owner, {
      signers,
      validUntil,
      ...random.pick(grantsOnly ? limited : [...limited, ...unlimited])(),
    })
  }
  return owner
}
