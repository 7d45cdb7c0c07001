// XDR can hold values that the host refuses to load. An entry with one fails before any contract runs.
import type * as xdr from '@stellar/stellar-sdk/xdr'
import { compareKeys } from './to-scval.ts'

const LOADABLE_ADDRESSES = [
  'scAddressTypeAccount',
  'scAddressTypeContract',
  'scAddressTypeMuxedAccount',
]

export function isHostValue(value: xdr.ScVal): boolean {
  switch (value.type) {
    case 'scvVec':
      return value.vec?.every(isHostValue) ?? false
    case 'scvMap':
      return (
        value.map?.every(
          ({ key, val }, i, all) =>
            isHostValue(key) &&
            isHostValue(val) &&
            (i === 0 || compareKeys(all[i - 1]?.key ?? key, key) < 0),
        ) ?? false
      )
    case 'scvSymbol':
      return isSymbol(value.sym.toString())
    case 'scvAddress':
      return LOADABLE_ADDRESSES.includes(value.address.type)
    case 'scvContractInstance':
    case 'scvLedgerKeyContractInstance':
    case 'scvLedgerKeyNonce':
      return false
    default:
      return true
  }
}

const isSymbol = (text: string) => /^\w{0,32}$/.test(text)

export function isLoadable({
  function: fn,
  subInvocations,
}: xdr.SorobanAuthorizedInvocation): boolean {
  const own =
    fn.type === 'sorobanAuthorizedFunctionTypeContractFn'
      ? LOADABLE_ADDRESSES.slice(0, 2).includes(fn.value.contractAddress.type) &&
        isSymbol(fn.value.functionName.toString()) &&
        fn.value.args.every(isHostValue)
      : fn.value.executable.type !== 'contractExecutableStellarAsset' &&
        ('constructorArgs' in fn.value ? fn.value.constructorArgs : []).every(isHostValue)
  return own && subInvocations.every(isLoadable)
}
