// Classic assets and accounts, as issuers and exchanges set them up.
import { sc } from '@starlatch/core'
import { fundedKey } from '@starlatch/testing'
import { Asset, Keypair, Operation, xdr } from '@stellar/stellar-sdk'
import { stockSdk } from './stock-sdk.ts'

/** An asset of a new issuer with these account flags, and its contract. */
export async function newAsset(net, code, flags = 0) {
  const [sdk, keypair] = [stockSdk(net), Keypair.fromSecret(fundedKey(net).secret)]
  const issuer = keypair.publicKey()
  const asset = new Asset(code, issuer)
  const address = asset.contractId(net.networkPassphrase)
  if (flags)
    await sdk.send(await sdk.build(keypair, Operation.setOptions({ setFlags: flags })), keypair)
  await sdk.run(keypair, Operation.createStellarAssetContract({ asset }))
  const invoke = (name, holder, value) =>
    sdk.run(
      keypair,
      Operation.invokeContractFunction({
        contract: address,
        function: name,
        args: [sc.address(holder), value],
      }),
    )
  return {
    asset,
    address,
    issuer,
    name: `${code}:${issuer}`,
    mint: (holder, units) => invoke('mint', holder, sc.i128(units)),
    freeze: (holder, isFrozen = true) =>
      invoke('set_authorized', holder, xdr.ScVal.scvBool(!isFrozen)),
  }
}

/** The address of an account that requires a memo, by SEP-29. */
export async function memoRequired(net) {
  const [sdk, keypair] = [stockSdk(net), Keypair.fromSecret(fundedKey(net).secret)]
  const flag = Operation.manageData({ name: 'config.memo_required', value: '1' })
  await sdk.send(await sdk.build(keypair, flag), keypair)
  return keypair.publicKey()
}
