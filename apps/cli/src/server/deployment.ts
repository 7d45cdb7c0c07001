// What a deployment consists of, and where each part of it is.
import type { NamedContract } from '@starlatch/client'
import { contractWasm } from '@starlatch/contracts'
import { bytesToHex, contractAddress, deployerPreimage, sha256 } from '@starlatch/core'
import { codeKey, instanceKey, invokeOperation } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { CONTRACT_FILES, isLeftOut } from '../files/contracts-file.ts'
import { foldersOf } from './generations.ts'

/** One ledger entry of a deployment: a contract's code, or its instance. */
export interface Part {
  /** As it stands in a sentence. */
  readonly name: string
  readonly key: xdr.LedgerKey
  readonly create: xdr.OperationBody
  /** For an instance: the code that must be there first. */
  readonly code?: Part
}

/** Who deploys, and where. With a generation, that settles every address. */
export interface Origin {
  readonly networkPassphrase: string
  readonly deployer: string
}

export interface Deployment {
  /** As they stand in the contracts file. */
  readonly contracts: Record<string, string>
  /** In the order in which they can be made. */
  readonly parts: readonly Part[]
}

const NATIVE = xdr.ContractIdPreimage.contractIdPreimageFromAsset(xdr.Asset.assetTypeNative())

function codeOf(folder: string, file: string): Part & { readonly hash: Uint8Array } {
  const wasm = contractWasm(folder + file)
  const hash = sha256(wasm)
  const create = invokeOperation(xdr.HostFunction.hostFunctionTypeUploadContractWasm(wasm))
  return { name: `the code of ${file}`, key: codeKey(bytesToHex(hash)), create, hash }
}

function creating(contractIdPreimage: xdr.ContractIdPreimage, executable: xdr.ContractExecutable) {
  const args = new xdr.CreateContractArgsV2({ contractIdPreimage, executable, constructorArgs: [] })
  const fn = xdr.SorobanAuthorizedFunction.sorobanAuthorizedFunctionTypeCreateContractV2HostFn(args)
  const entry = new xdr.SorobanAuthorizationEntry({
    credentials: xdr.SorobanCredentials.sorobanCredentialsSourceAccount(),
    rootInvocation: new xdr.SorobanAuthorizedInvocation({ function: fn, subInvocations: [] }),
  })
  // Anyone may make an asset's contract.
  const auth = executable.type === 'contractExecutableWasm' ? [entry] : []
  return invokeOperation(xdr.HostFunction.hostFunctionTypeCreateContractV2(args), auth)
}

/** The contracts of a deployment that began with `generation`. */
export function deploymentOf(
  { networkPassphrase, deployer }: Origin,
  generation: number,
  without: readonly NamedContract[] = [],
): Deployment {
  const nativeToken = contractAddress(networkPassphrase, NATIVE)
  const asset = xdr.ContractExecutable.contractExecutableStellarAsset()
  const contracts: Record<string, string> = { nativeToken }
  const parts: Part[] = [
    { name: 'the XLM contract', key: instanceKey(nativeToken), create: creating(NATIVE, asset) },
  ]
  for (const [field, folder] of foldersOf(generation)) {
    if (isLeftOut(field, without)) continue
    if (field === 'accountWasmHash') {
      const account = codeOf(folder, 'account')
      contracts[field] = bytesToHex(account.hash)
      parts.push(account)
      continue
    }
    const name = CONTRACT_FILES[field]
    const code = codeOf(folder, name)
    // The salt is the code's hash, so the same key and code give the same address.
    const preimage = deployerPreimage(deployer, code.hash)
    const address = contractAddress(networkPassphrase, preimage)
    const create = creating(preimage, xdr.ContractExecutable.contractExecutableWasm(code.hash))
    contracts[field] = address
    parts.push(code, { name, key: instanceKey(address), create, code })
  }
  return { contracts, parts }
}
