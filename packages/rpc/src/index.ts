// What the other packages may use. The public API is the shorter list in `exports/`.
export { failureOf } from './failure/failure.ts'
export type { LocalnetInfo } from './link/localnet-info.ts'
export { ASSET_DECIMALS, assetName, describeContracts, instanceOf } from './read/instance.ts'
export {
  contractValue,
  ledgerRange,
  nextLedger,
  readClassicAccount,
  readEntries,
} from './read/ledger.ts'
export {
  accountKey,
  archivalSettingsKey,
  codeKey,
  dataKey,
  instanceKey,
  nonceKey,
  toAccountId,
} from './read/ledger-keys.ts'
export { isOddStorage } from './read/odd-storage.ts'
export {
  classicSigners,
  type NamedNetwork,
  readSnapshot,
  readSnapshotsFor,
} from './read/read-snapshot.ts'
export { readContract, type Simulation, simulate, simulationReply } from './read/simulate.ts'
export {
  getTransaction,
  pause,
  poll,
  type Receipt,
  receiptOf,
  resultName,
  sendAndConfirm,
  sendTransaction,
  type TransactionRecord,
  unconfirmed,
} from './send/send.ts'
export {
  baseAddress,
  buildTransaction,
  decoratedSignature,
  envelopeHash,
  envelopeOf,
  innerEnvelope,
  invokeOperation,
  transactionHash,
} from './send/transaction.ts'
export { type Fetch, fetchBytes, fetchJson, readCapped } from './transport/http.ts'
export {
  ask,
  assertSameNetwork,
  fromNode,
  httpRpc,
  type Network,
  type NetworkOptions,
  networkOf,
  nodeFault,
  type Rpc,
  wrongNetwork,
} from './transport/rpc.ts'
