// The two operations that pay for entries' lives: extend and restore.
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Host } from '../chain/host.ts'
import { archivalSettings, setting } from '../chain/settings.ts'
import type { Stored } from '../chain/store.ts'
import type { Draft } from './draft.ts'
import type { Operation } from './operation.ts'

type Suffix = 'Success' | 'Malformed' | 'ResourceLimitExceeded' | 'InsufficientRefundableFee'

const { opInner } = xdr.OperationResult
const results = {
  extendFootprintTtl: (name: Suffix) =>
    opInner(
      xdr.OperationResultTr.extendFootprintTtl(
        xdr.ExtendFootprintTtlResult[`extendFootprintTtl${name}`](),
      ),
    ),
  restoreFootprint: (name: Suffix) =>
    opInner(
      xdr.OperationResultTr.restoreFootprint(
        xdr.RestoreFootprintResult[`restoreFootprint${name}`](),
      ),
    ),
}

export type RentBody = Extract<xdr.OperationBody, { type: keyof typeof results }>

export const isRentBody = (body: xdr.OperationBody): body is RentBody => body.type in results

export interface RentOperation extends Operation {
  /** Whether the declared resources are within the network's limits, and paid for. */
  readonly hasValidResources: boolean
  readonly nonRefundableFee: bigint
  /** What a successful run costs beyond that. */
  readonly rentFee: bigint
}

const isContractKey = ({ type }: xdr.LedgerKey) =>
  type === 'contractData' || type === 'contractCode'
const isPersistent = (key: xdr.LedgerKey) =>
  key.type === 'contractCode' ||
  (key.type === 'contractData' && key.contractData.durability.name === 'persistent')

export function rentOperation(
  body: RentBody,
  context: { data: xdr.SorobanTransactionData; envelopeSize: number; ledger: Draft; host: Host },
): RentOperation {
  const { data, ledger, host } = context
  const { footprint, diskReadBytes, writeBytes } = data.resources
  const now = ledger.header.sequence
  const { maxEntryTtl, minPersistentTtl } = archivalSettings(ledger.stored)
  const extendTo =
    body.type === 'extendFootprintTtl' ? body.extendFootprintTtlOp.extendTo : undefined
  const isExtend = extendTo !== undefined
  const [keys, others] = isExtend
    ? [footprint.readOnly, footprint.readWrite]
    : [footprint.readWrite, footprint.readOnly]
  const isWellFormed =
    others.length === 0 &&
    keys.every(isExtend ? isContractKey : isPersistent) &&
    (extendTo ?? 0) < maxEntryTtl

  const liveUntil = now + (extendTo ?? minPersistentTtl - 1)
  const needsIt = ({ liveUntil: until = 0 }: Stored) =>
    isExtend ? until >= now && until < liveUntil : until < now
  const affected = (isWellFormed ? keys : []).flatMap((key) => {
    const stored = ledger.stored(key.toXdr())
    return stored && needsIt(stored) ? [{ key, stored }] : []
  })
  const lives = affected.map(({ key }): [string, number] => [key.toXdr('base64'), liveUntil])
  const quote = host('rent', ledger.header, {
    data: data.toXdr('base64'),
    envelopeSize: context.envelopeSize,
    lives,
  })
  const [nonRefundableFee, rentFee] = [BigInt(quote.nonRefundable), BigInt(quote.rent)]
  const result = results[body.type]
  return {
    level: 'low',
    success: result('Success'),
    malformed: isWellFormed ? undefined : result('Malformed'),
    hasValidResources:
      isWithinLimits(ledger, data.resources) && data.resourceFee >= nonRefundableFee,
    nonRefundableFee,
    rentFee,
    apply(draft) {
      const restoredBytes = isExtend
        ? 0
        : affected.reduce((sum, { stored }) => sum + stored.entry.length, 0)
      if (restoredBytes > Math.min(diskReadBytes, writeBytes))
        return result('ResourceLimitExceeded')
      if (nonRefundableFee + rentFee > data.resourceFee) return result('InsufficientRefundableFee')
      for (const { key, stored } of affected) draft.set(key, { ...stored, liveUntil })
      return result('Success')
    },
  }
}

function isWithinLimits(
  { stored }: Draft,
  { footprint: { readOnly, readWrite }, diskReadBytes, writeBytes }: xdr.SorobanResources,
): boolean {
  const limits = setting(stored, 'configSettingContractLedgerCostV0').contractLedgerCost
  const keys = [...readOnly, ...readWrite].map((key) => key.toXdr('base64'))
  return (
    new Set(keys).size === keys.length &&
    keys.length <=
      setting(stored, 'configSettingContractLedgerCostExtV0').contractLedgerCostExt
        .txMaxFootprintEntries &&
    readWrite.length <= limits.txMaxWriteLedgerEntries &&
    diskReadBytes <= limits.txMaxDiskReadBytes &&
    writeBytes <= limits.txMaxWriteBytes
  )
}
