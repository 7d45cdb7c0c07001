// Recognizes the calls that create an account.
import {
  bytesToHex,
  type CallContext,
  callContext,
  contractAddress,
  factoryAddress,
  read,
} from '@starlatch/core'
import type * as xdr from '@stellar/stellar-sdk/xdr'

/** The address of the factory, if the server has one. */
interface HasFactory {
  readonly factory: string | undefined
}

/** Whether the call asks the server's factory for an account. */
export const isFactoryDeploy = (
  { contract, method }: CallContext,
  { factory }: HasFactory,
): boolean => contract === factory && method === 'deploy'

/** The code of the account that a call creates, through the factory or directly. */
export function createdCode(func: xdr.HostFunction, settings: HasFactory): string | undefined {
  if (func.type === 'hostFunctionTypeUploadContractWasm') return undefined
  if (func.type !== 'hostFunctionTypeInvokeContract') {
    const { executable } = func.value
    return executable.type === 'contractExecutableWasm'
      ? bytesToHex(executable.wasmHash.value)
      : undefined
  }
  const call = callContext(func.invokeContract)
  return isFactoryDeploy(call, settings)
    ? read.attempt(() => bytesToHex(read.bytes(call.args[0])))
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
