// Recognizes the calls that create an account.
import { bytesToHex, callContext, contractAddress, factoryAddress, read } from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'

/** The address of the factory, if the server has one. */
interface HasFactory {
  readonly factory: string | undefined
}

/** The code of the account that a call creates, through the factory or directly. */
export function createdCode(func: xdr.HostFunction, { factory }: HasFactory): string | undefined {
  if (func.type === 'hostFunctionTypeUploadContractWasm') return undefined
  if (func.type !== 'hostFunctionTypeInvokeContract') {
    const { executable } = func.value
    return executable.type === 'contractExecutableWasm'
      ? bytesToHex(executable.wasmHash.value)
      : undefined
  }
  const { contract, method, args } = callContext(func.invokeContract)
  return contract === factory && method === 'deploy'
    ? read.attempt(() => bytesToHex(read.bytes(args[0])))
    : undefined
}

/** The address that a deployment gets. */
export const deployedAt = (
  { contractIdPreimage }: xdr.CreateContractArgs | xdr.CreateContractArgsV2,
  passphrase: string,
): string => contractAddress(passphrase, contractIdPreimage)

/** The address of the account that a call creates. */
export function createdAddress(
  func: xdr.HostFunction,
  settings: HasFactory,
  passphrase: string,
): string | undefined {
  if (func.type === 'hostFunctionTypeUploadContractWasm') return undefined
  if (createdCode(func, settings) === undefined) return undefined
  if (func.type !== 'hostFunctionTypeInvokeContract') return deployedAt(func.value, passphrase)
  const { contract, args } = callContext(func.invokeContract)
  return factoryAddress(passphrase, contract, args)
}
