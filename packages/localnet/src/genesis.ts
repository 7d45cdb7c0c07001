// Brings a store to the state that the localnet starts from. It adds only what is missing, so data
// from an earlier release keeps its contracts, and with them its accounts' addresses.
import { contractWasm } from '@starlatch/contracts'
import {
  bytesToHex,
  type Contracts,
  contractAddress,
  deployerPreimage,
  read,
  StarlatchError,
  sha256,
  utf8ToBytes,
} from '@starlatch/core'
import { accountKey, codeKey, instanceKey } from '@starlatch/rpc'
import { Asset } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { type Chain, PASSPHRASE } from './chain/chain.ts'
import { ledgerEntry, newAccount } from './chain/entries.ts'
import { archivalSettings, type Prices, setting, settingEntries } from './chain/settings.ts'
import { root, usdcIssuer } from './operator.ts'

export interface LocalContracts extends Required<Contracts> {
  /** A Stellar asset for tests. Friendbot hands it out. */
  readonly usdcToken: string
}

export const TOTAL_STROOPS = 10n ** 18n
const ISSUER_STROOPS = 10n ** 16n
const UPLOAD_FEE_STROOPS = 4n * 10n ** 9n

const makers: Record<keyof LocalContracts, (chain: Chain) => string> = {
  nativeToken: (chain) => deployAsset(chain, Asset.native()),
  usdcToken: (chain) => deployAsset(chain, new Asset('USDC', usdcIssuer.address)),
  accountWasmHash: (chain) => uploadOwn(chain, 'account'),
  factory: (chain) => deployOwn(chain, 'factory'),
  webauthnVerifier: (chain) => deployOwn(chain, 'webauthn-verifier'),
  ed25519Verifier: (chain) => deployOwn(chain, 'ed25519-verifier'),
  p256Verifier: (chain) => deployOwn(chain, 'p256-verifier'),
  permissionsPolicy: (chain) => deployOwn(chain, 'permissions-policy'),
  thresholdPolicy: (chain) => deployOwn(chain, 'threshold-policy'),
  weightedThresholdPolicy: (chain) => deployOwn(chain, 'weighted-threshold-policy'),
  spendingLimitPolicy: (chain) => deployOwn(chain, 'spending-limit-policy'),
  webAuth: (chain) => deployOwn(chain, 'web-auth'),
  permissionsPolicyV2: (chain) => deployOwn(chain, 'permissions-policy-v2'),
  batch: (chain) => deployOwn(chain, 'batch'),
}

/** Data that does not name its prices is from a release that had only testnet's. */
export const pricesOf = (chain: Chain): Prices => chain.store.setting<Prices>('prices') ?? 'testnet'

export const ensureGenesis = (chain: Chain, prices: Prices | undefined): LocalContracts =>
  chain.store.atomically(() => {
    if (chain.latest().sequence === 0) firstLedger(chain, prices ?? 'testnet')
    if (prices && prices !== pricesOf(chain)) {
      throw new StarlatchError(
        'INVALID_INPUT',
        `The data folder was made with ${pricesOf(chain)}'s prices, and keeps them. Use another folder for ${prices}'s.`,
      )
    }
    const contracts = chain.store.setting<Record<string, string>>('contracts') ?? {}
    for (const [name, make] of Object.entries(makers)) contracts[name] ??= make(chain)
    chain.store.setSetting('contracts', contracts)
    return contracts as unknown as LocalContracts
  })

function firstLedger(chain: Chain, prices: Prices): void {
  chain.store.setSetting('prices', prices)
  const account = (address: string, balance: bigint) =>
    [accountKey(address), xdr.LedgerEntryData.account(newAccount(address, balance, 0))] as const
  const accounts = [
    account(root.address, TOTAL_STROOPS - ISSUER_STROOPS),
    account(usdcIssuer.address, ISSUER_STROOPS),
  ]
  for (const [key, data] of [...settingEntries(prices), ...accounts]) {
    chain.store.setEntry(key.toXdr(), { entry: ledgerEntry(data, 1).toXdr(), liveUntil: undefined })
  }
  chain.store.addLedger(chain.nextHeader())
}

export function upload(chain: Chain, wasm: Uint8Array): string {
  root.run(chain, xdr.HostFunction.hostFunctionTypeUploadContractWasm(wasm))
  return bytesToHex(sha256(wasm))
}

export function deploy(
  chain: Chain,
  wasmHash: string,
  salt: Uint8Array,
  constructorArgs: xdr.ScVal[] = [],
): string {
  const contractIdPreimage = deployerPreimage(root.address, salt)
  const executable = xdr.ContractExecutable.contractExecutableWasm(wasmHash)
  const args = new xdr.CreateContractArgsV2({ contractIdPreimage, executable, constructorArgs })
  return read.address(
    root.run(chain, xdr.HostFunction.hostFunctionTypeCreateContractV2(args)).value ?? undefined,
  )
}

/** Asks for all that a transaction may use, which spares the start a simulation. The rest of the fee comes back. */
function uploadOwn(chain: Chain, name: string): string {
  const wasm = contractWasm(name)
  const wasmHash = bytesToHex(sha256(wasm))
  const resources = new xdr.SorobanResources({
    footprint: new xdr.LedgerFootprint({ readOnly: [], readWrite: [codeKey(wasmHash)] }),
    instructions: Number(
      setting(chain.store.entry, 'configSettingContractComputeV0').value.txMaxInstructions,
    ),
    diskReadBytes: 0,
    writeBytes: setting(chain.store.entry, 'configSettingContractLedgerCostV0').value
      .txMaxWriteBytes,
  })
  const ext = xdr.SorobanTransactionDataExt.v0()
  const data = new xdr.SorobanTransactionData({ ext, resources, resourceFee: UPLOAD_FEE_STROOPS })
  root.run(chain, xdr.HostFunction.hostFunctionTypeUploadContractWasm(wasm), data)
  return keep(chain, codeKey, wasmHash)
}

function deployOwn(chain: Chain, name: string): string {
  const wasmHash = uploadOwn(chain, name)
  return keep(chain, instanceKey, deploy(chain, wasmHash, sha256(utf8ToBytes(name))))
}

function deployAsset(chain: Chain, asset: Asset): string {
  const contractIdPreimage = xdr.ContractIdPreimage.contractIdPreimageFromAsset(asset.toXdrObject())
  const executable = xdr.ContractExecutable.contractExecutableStellarAsset()
  root.run(
    chain,
    xdr.HostFunction.hostFunctionTypeCreateContract(
      new xdr.CreateContractArgs({ contractIdPreimage, executable }),
    ),
  )
  return keep(chain, instanceKey, contractAddress(PASSPHRASE, contractIdPreimage))
}

/** Gives an entry the longest life, as a deployment's keeper would. */
function keep(chain: Chain, keyOf: (id: string) => xdr.LedgerKey, id: string): string {
  const key = keyOf(id).toXdr()
  const stored = chain.store.entry(key)
  const liveUntil = chain.latest().sequence + archivalSettings(chain.store.entry).maxEntryTtl - 1
  chain.store.setEntry(key, stored && { ...stored, liveUntil })
  return id
}
