import { bytesToHex, sha256 } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { BASE_RESERVE, PASSPHRASE, PROTOCOL_VERSION, RETENTION_LEDGERS } from '../chain/chain.ts'
import { BASE_FEE } from '../chain/market.ts'
import type { Ledger } from '../chain/store.ts'
import { TOTAL_STROOPS } from '../genesis.ts'
import { ledgerRange, type Method } from './method.ts'

export const getHealth: Method = (node) => {
  const { lag, simulateInLatest } = node.conditions
  // No real node knows this, so one that is to act as a real one keeps it to itself.
  const tellsNext = lag === 0 && !simulateInLatest
  return {
    status: 'healthy',
    ...ledgerRange(node),
    ledgerRetentionWindow: RETENTION_LEDGERS,
    ...(tellsNext && { nextLedgerCloseTime: String(node.next.closeTime) }),
  }
}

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

export const getLatestLedger: Method = (node) => {
  const ledger = node.latest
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
