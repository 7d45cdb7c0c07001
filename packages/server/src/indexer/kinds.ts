import type { Client } from '@starlatch/client'
import type { ContractKind } from '@starlatch/core'
import { describeContracts, instanceKey, readEntries } from '@starlatch/rpc'

/** The code that each contract runs, by its address. */
export type Kinds = Readonly<Record<string, ContractKind>>

/** Looks up the contracts among the addresses. */
export async function kindsOf(client: Client, addresses: readonly string[]): Promise<Kinds> {
  const contracts = [...new Set(addresses)].filter((address) => address.startsWith('C'))
  return describeContracts(await readEntries(client, contracts.map(instanceKey)), contracts)
    .contracts
}
