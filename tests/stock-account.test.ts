// An account that is deployed, granted and signed for with the Stellar SDK alone.
import {
  Address,
  buildAuthorizationEntryPreimage,
  Contract,
  hash,
  Keypair,
  nativeToScVal,
  Operation,
  scValToNative,
  xdr,
} from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import { http, stockSdk, useLocalnet } from '#support'

const net = await useLocalnet()
const sdk = stockSdk(net)
const { scvBytes, scvMap, scvSymbol, scvU32, scvVec, scvString } = xdr.ScVal
const address = (text) => new Address(text).toScVal()
const i128 = (value) => nativeToScVal(value, { type: 'i128' })
const map = (...pairs) =>
  scvMap(
    pairs.map(
      ([key, val]) =>
        new xdr.ScMapEntry({ key: typeof key === 'string' ? scvSymbol(key) : key, val }),
    ),
  )
const external = (key) =>
  scvVec([
    scvSymbol('External'),
    address(net.contracts.ed25519Verifier),
    scvBytes(key.rawPublicKey()),
  ])

test('is judged and relayed like ours', async () => {
  const [deployer, owner, agent] = [await sdk.fundedKeypair(), Keypair.random(), Keypair.random()]
  const deployment = Operation.createCustomContract({
    address: new Address(deployer.publicKey()),
    wasmHash: Buffer.from(net.contracts.accountWasmHash, 'hex'),
    constructorArgs: [scvVec([external(owner)]), map()],
  })
  const account = scValToNative((await sdk.run(deployer, deployment)).returnValue)
  await sdk.server.fundAddress(account)

  async function body(operation, key, ruleId) {
    const { result, latestLedger } = await sdk.server.simulateTransaction(
      await sdk.build(deployer, operation),
    )
    const [entry] = result.auth
    const payload = hash(
      buildAuthorizationEntryPreimage(entry, latestLedger + 10, net.networkPassphrase).toXdr(),
    )
    const ids = ['context_rule_ids', scvVec([scvU32(ruleId)])]
    const digest = hash(
      map(['account', address(account)], ids, ['signature_payload', scvBytes(payload)]).toXdr(),
    )
    const signature = map(ids, ['signers', map([external(key), scvBytes(key.sign(digest))])])
    const fields = new xdr.SorobanAddressCredentials({
      ...entry.credentials.value,
      signatureExpirationLedger: latestLedger + 10,
      signature,
    })
    const signed = new xdr.SorobanAuthorizationEntry({
      ...entry,
      credentials: xdr.SorobanCredentials[entry.credentials.type](fields),
    })
    return {
      func: operation.body.invokeHostFunctionOp.hostFunction.toXdr('base64'),
      auth: [signed.toXdr('base64')],
    }
  }

  const grant = new Contract(account).call(
    'add_context_rule',
    scvVec([scvSymbol('CallContract'), address(net.contracts.nativeToken)]),
    scvString('agent'),
    xdr.ScVal.scvVoid(),
    scvVec([external(agent)]),
    map([
      address(net.contracts.spendingLimitPolicy),
      map(['period_ledgers', scvU32(17_280)], ['spending_limit', i128(100n)]),
    ]),
  )
  const granting = await body(grant, owner, 0)
  expect(await http(`${net.url}/v1/check`, granting)).toMatchObject({
    verdict: 'allowed',
    by: 'judge',
  })
  expect((await http(`${net.url}/v1/relay`, granting)).status).toBe('SUCCESS')

  const paying = (amount) =>
    body(
      new Contract(net.contracts.nativeToken).call(
        'transfer',
        address(account),
        address(deployer.publicKey()),
        i128(amount),
      ),
      agent,
      1,
    )
  const { hash: sent } = await http(`${net.url}/v1/relay`, await paying(60n))
  expect((await sdk.server.getTransaction(sent)).status).toBe('SUCCESS')
  expect(await http(`${net.url}/v1/check`, await paying(40n))).toMatchObject({
    verdict: 'allowed',
    by: 'judge',
  })
  expect(await http(`${net.url}/v1/check`, await paying(41n))).toMatchObject({
    verdict: 'denied',
    by: 'judge',
    code: 'LIMIT_EXCEEDED',
  })
})
