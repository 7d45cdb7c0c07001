import { bytesToHex, sha256 } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import {
  BASE_FEE,
  BASE_RESERVE,
  PASSPHRASE,
  PROTOCOL_VERSION,
  RETENTION_LEDGERS,
} from '../chain/chain.ts'
import type { Ledger } from '../chain/store.ts'
import { TOTAL_STROOPS } from '../genesis.ts'
import { ledgerRange, type Method } from './method.ts'

export const getHealth: Method = (chain) => ({
  status: 'healthy',
  ...ledgerRange(chain),
  ledgerRetentionWindow: RETENTION_LEDGERS,
  nextLedgerCloseTime: String(chain.nextHeader().closeTime),
})

export const getNetwork: Method = () => ({
  passphrase: PASSPHRASE,
  protocolVersion: PROTOCOL_VERSION,
})

export const getVersionInfo: Method = () => ({
  version: 'starlatch-localnet',
  commitHash: '',
  buildTimestamp: '',
  captiveCoreVersion: `soroban-env-host ${PROTOCOL_VERSION}`,
  protocolVersion: PROTOCOL_VERSION,
})

const MEASURES = [
  'max',
  'min',
  'mode',
  ...[10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99].map((p) => `p${p}`),
]

/** Transactions never compete for a ledger here, so each pays the base fee to be included. */
export const getFeeStats: Method = (chain) => {
  const latestLedger = chain.latest().sequence
  const distribution = (window: number) => ({
    ...Object.fromEntries(MEASURES.map((measure) => [measure, String(BASE_FEE)])),
    transactionCount: String(chain.store.transactionsSince(latestLedger - window + 1)),
    ledgerCount: Math.min(window, latestLedger),
  })
  return { sorobanInclusionFee: distribution(50), inclusionFee: distribution(10), latestLedger }
}

export const getLatestLedger: Method = (chain) => {
  const ledger = chain.latest()
  const header = ledgerHeader(ledger)
  const hash = sha256(header.toXdr())
  const txSet = new xdr.TransactionSetV1({ previousLedgerHash: NO_HASH, phases: [] })
  const meta = new xdr.LedgerCloseMetaV2({
    ext: xdr.LedgerCloseMetaExt.v0(),
    ledgerHeader: new xdr.LedgerHeaderHistoryEntry({
      hash,
      header,
      ext: xdr.LedgerHeaderHistoryEntryExt.v0(),
    }),
    txSet: xdr.GeneralizedTransactionSet.v1TxSet(txSet),
    txProcessing: [],
    upgradesProcessing: [],
    scpInfo: [],
    totalByteSizeOfLiveSorobanState: 0n,
    evictedKeys: [],
  })
  return {
    id: bytesToHex(hash),
    protocolVersion: PROTOCOL_VERSION,
    sequence: ledger.sequence,
    closeTime: String(ledger.closeTime),
    headerXdr: header.toXdr('base64'),
    metadataXdr: xdr.LedgerCloseMeta.v2(meta).toXdr('base64'),
  }
}

/** There is no consensus and no bucket list, so there is nothing for a header's hashes to cover. */
const NO_HASH = new xdr.Hash(new Uint8Array(32))

const ledgerHeader = ({ sequence, closeTime }: Ledger) =>
  new xdr.LedgerHeader({
    ledgerVersion: PROTOCOL_VERSION,
    previousLedgerHash: NO_HASH,
    scpValue: new xdr.StellarValue({
      txSetHash: NO_HASH,
      closeTime: BigInt(closeTime),
      upgrades: [],
      ext: xdr.StellarValueExt.stellarValueBasic(),
    }),
    txSetResultHash: NO_HASH,
    bucketListHash: NO_HASH,
    ledgerSeq: sequence,
    totalCoins: TOTAL_STROOPS,
    feePool: 0n,
    inflationSeq: 0,
    idPool: 0n,
    baseFee: BASE_FEE,
    baseReserve: BASE_RESERVE,
    maxTxSetSize: 1000,
    skipList: [NO_HASH, NO_HASH, NO_HASH, NO_HASH],
    ext: xdr.LedgerHeaderExt.v0(),
  })
