// Puts the contracts on a network. Each step looks first whether it is needed, so it can be run again.

import { contractWasm } from '@starlatch/contracts'
import {
  bytesToHex,
  contractAddress,
  deployerPreimage,
  type Ed25519Signer,
  formatDuration,
  ledgersIn,
  StarlatchError,
  secondsIn,
  sha256,
} from '@starlatch/core'
import {
  assertSameNetwork,
  awaitRecentState,
  codeKey,
  instanceKey,
  invokeOperation,
  type Network,
  networkSettings,
  readEntries,
  sendOperations,
  simulateOperation,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { CONTRACT_FILES } from '../files/contracts-file.ts'

export interface Deployment {
  readonly deployer: Ed25519Signer
  /** How long each contract must be live afterwards. */
  readonly keepSeconds: number
  readonly maxFee: bigint
  onStep(step: string): void
}

const declaring = (footprint: { readOnly: xdr.LedgerKey[]; readWrite: xdr.LedgerKey[] }) =>
  new xdr.SorobanTransactionData({
    ext: xdr.SorobanTransactionDataExt.v0(),
    resources: new xdr.SorobanResources({
      footprint: new xdr.LedgerFootprint(footprint),
      instructions: 0,
      diskReadBytes: 0,
      writeBytes: 0,
    }),
    resourceFee: 0n,
  })

const NATIVE = xdr.ContractIdPreimage.contractIdPreimageFromAsset(xdr.Asset.assetTypeNative())

/** The salt is the code's hash, so the same key and code give the same address. */
function codeOf(file: string, deployer: string) {
  const wasm = contractWasm(file)
  const hash = sha256(wasm)
  return { file, wasm, hash, preimage: deployerPreimage(deployer, hash) }
}

/** Where this release's contracts are, once that key has deployed them. */
export const plannedContracts = (
  networkPassphrase: string,
  deployer: string,
): Record<string, string> => ({
  nativeToken: contractAddress(networkPassphrase, NATIVE),
  accountWasmHash: bytesToHex(codeOf('account', deployer).hash),
  ...Object.fromEntries(
    Object.entries(CONTRACT_FILES).map(([name, file]) => [
      name,
      contractAddress(networkPassphrase, codeOf(file, deployer).preimage),
    ]),
  ),
})

export async function deployContracts(
  network: Network,
  { deployer, keepSeconds, maxFee, onStep }: Deployment,
): Promise<void> {
  await assertSameNetwork(network)
  const settings = await networkSettings(network)
  const keepLedgers = ledgersIn(keepSeconds, settings)
  if (keepLedgers >= settings.maxEntryTtl) {
    const most = formatDuration(secondsIn(settings.maxEntryTtl, settings))
    throw new StarlatchError(
      'INVALID_DURATION',
      `--keep must be less than ${most} on this network.`,
    )
  }

  // A run that has just ended may not show on every node yet, and its steps would be paid for again.
  await awaitRecentState(network)

  /** Only the resources come from the node. What is authorized is put together here. */
  async function run(
    step: string,
    operation: xdr.OperationBody,
    declared?: xdr.SorobanTransactionData,
  ): Promise<void> {
    onStep(step)
    const rehearsal = { source: deployer.publicKey, operation, data: declared }
    await sendOperations(network, {
      payer: deployer,
      operations: [operation],
      resources: async () => (await simulateOperation(network, rehearsal)).data,
      maxFee,
    })
  }

  async function ensure(
    what: string,
    key: xdr.LedgerKey,
    create: xdr.OperationBody,
  ): Promise<void> {
    const ledgersLeft = async () => {
      const entries = await readEntries(network, [key])
      const liveUntil = entries.get(key)?.liveUntil
      return liveUntil === undefined ? undefined : liveUntil - entries.ledger
    }
    const ext = xdr.ExtensionPoint.v0()
    const left = await ledgersLeft()
    if (left === undefined) await run(`Creating ${what}`, create)
    else if (left <= 0)
      await run(
        `Restoring ${what}`,
        xdr.OperationBody.restoreFootprint(new xdr.RestoreFootprintOp({ ext })),
        declaring({ readOnly: [], readWrite: [key] }),
      )
    // With some slack, or each run would pay for the ledgers since the last.
    if (((await ledgersLeft()) ?? 0) < keepLedgers * 0.9) {
      const extend = xdr.OperationBody.extendFootprintTtl(
        new xdr.ExtendFootprintTtlOp({ ext, extendTo: keepLedgers }),
      )
      await run(`Extending ${what}`, extend, declaring({ readOnly: [key], readWrite: [] }))
    }
  }

  async function upload({ file, wasm, hash }: ReturnType<typeof codeOf>): Promise<void> {
    await ensure(
      `the code of ${file}`,
      codeKey(bytesToHex(hash)),
      invokeOperation(xdr.HostFunction.hostFunctionTypeUploadContractWasm(wasm)),
    )
  }

  async function instantiate(
    what: string,
    contractIdPreimage: xdr.ContractIdPreimage,
    executable: xdr.ContractExecutable,
  ): Promise<void> {
    const args = new xdr.CreateContractArgsV2({
      contractIdPreimage,
      executable,
      constructorArgs: [],
    })
    const fn =
      xdr.SorobanAuthorizedFunction.sorobanAuthorizedFunctionTypeCreateContractV2HostFn(args)
    const entry = new xdr.SorobanAuthorizationEntry({
      credentials: xdr.SorobanCredentials.sorobanCredentialsSourceAccount(),
      rootInvocation: new xdr.SorobanAuthorizedInvocation({ function: fn, subInvocations: [] }),
    })
    const auth = executable.type === 'contractExecutableWasm' ? [entry] : []
    const address = contractAddress(network.networkPassphrase, contractIdPreimage)
    await ensure(
      what,
      instanceKey(address),
      invokeOperation(xdr.HostFunction.hostFunctionTypeCreateContractV2(args), auth),
    )
  }

  await instantiate(
    'the XLM contract',
    NATIVE,
    xdr.ContractExecutable.contractExecutableStellarAsset(),
  )
  await upload(codeOf('account', deployer.publicKey))
  for (const file of Object.values(CONTRACT_FILES)) {
    const code = codeOf(file, deployer.publicKey)
    await upload(code)
    await instantiate(file, code.preimage, xdr.ContractExecutable.contractExecutableWasm(code.hash))
  }
}
