import type { Client } from '@starlatch/client'
import type { ContractKind } from '@starlatch/core'
import { describeContracts, instanceKey, readEntries } from '@starlatch/rpc'

/** The code that each contract runs, by its address. */
export type Kinds = Readonly<Record<string, ContractKind>>

/**
 * The kinds that outlast a page of events. A contract's code changes only with an `executable_update`
 * event, so this stays true as long as no event is skipped.
 */
export type KindMemory = Map<string, ContractKind>

const MAX_REMEMBERED = 50_000
/** What one request takes. */
const AT_ONCE = 200

/** An address can be deployed to with no event, and the database knows the accounts. */
const isLasting = (kind: ContractKind) => kind !== 'missing' && !kind.startsWith('account')

/** Returns a function that looks up the contracts among some addresses, each once, and gives all that it has found. */
export function kindReader(client: Client, memory: KindMemory = new Map()) {
  const kinds: Record<string, ContractKind> = {}
  const { ed25519Verifier, webauthnVerifier, p256Verifier } = client.contracts
  const verifiers = [ed25519Verifier, webauthnVerifier, p256Verifier].flatMap((one) => one ?? [])

  function lacking(addresses: readonly string[]): string[] {
    for (const address of addresses) {
      const remembered = memory.get(address)
      if (remembered) kinds[address] ??= remembered
    }
    return [...new Set(addresses)].filter((address) => address.startsWith('C') && !kinds[address])
  }

  return async (addresses: readonly string[]): Promise<Kinds> => {
    if (lacking(addresses).length === 0) return kinds
    // A payment's keys will need the verifiers, and here they cost no call of their own.
    const wanted = lacking([...addresses, ...verifiers])
    for (let start = 0; start < wanted.length; start += AT_ONCE) {
      const some = wanted.slice(start, start + AT_ONCE)
      const { contracts } = describeContracts(
        await readEntries(client, some.map(instanceKey)),
        some,
      )
      Object.assign(kinds, contracts)
      if (memory.size > MAX_REMEMBERED) memory.clear()
      for (const [address, kind] of Object.entries(contracts))
        if (isLasting(kind)) memory.set(address, kind)
    }
    return kinds
  }
}
