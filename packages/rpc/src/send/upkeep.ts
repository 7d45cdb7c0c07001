// Contract operations that a classic account makes by itself: deploying, and paying rent.
import type { Ed25519Signer } from '@starlatch/core'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { simulateOperation } from '../read/simulate.ts'
import type { Network } from '../transport/rpc.ts'
import { feeOf, leastPrice } from './fees.ts'
import { sendOperations } from './send-operations.ts'

/** One transaction's operation. An extend or a restore names its entries in `data`. */
export interface Upkeep {
  readonly operation: xdr.OperationBody
  readonly data?: xdr.SorobanTransactionData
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

/** Pays an entry's rent until `ledgers` after the ledger that it lands in. It costs next to nothing if that is paid already. */
export const extension = (key: xdr.LedgerKey, ledgers: number): Upkeep => ({
  operation: xdr.OperationBody.extendFootprintTtl(
    new xdr.ExtendFootprintTtlOp({ ext: xdr.ExtensionPoint.v0(), extendTo: ledgers }),
  ),
  data: declaring({ readOnly: [key], readWrite: [] }),
})

/** Brings an archived entry back, for the network's shortest life. */
export const restoration = (key: xdr.LedgerKey): Upkeep => ({
  operation: xdr.OperationBody.restoreFootprint(
    new xdr.RestoreFootprintOp({ ext: xdr.ExtensionPoint.v0() }),
  ),
  data: declaring({ readOnly: [], readWrite: [key] }),
})

/** Only the resources come from the node. What is authorized is the caller's. */
const resourcesFor = async (network: Network, source: string, upkeep: Upkeep) =>
  (await simulateOperation(network, { source, ...upkeep })).data

/** In stroops: the least that `source` must offer for it. A node adds a margin to the rent, which comes back. */
export const quoteUpkeep = async (
  network: Network,
  source: string,
  upkeep: Upkeep,
): Promise<number> => feeOf(leastPrice(await resourcesFor(network, source, upkeep)))

/** Resolves to the stroops that were charged. */
export async function sendUpkeep(
  network: Network,
  upkeep: Upkeep,
  { payer, maxFee }: { readonly payer: Ed25519Signer; readonly maxFee: bigint },
): Promise<number> {
  let paid = 0
  await sendOperations(network, {
    payer,
    operations: [upkeep.operation],
    resources: () => resourcesFor(network, payer.publicKey, upkeep),
    maxFee,
    onPaid(fee) {
      paid += fee
    },
  })
  return paid
}
