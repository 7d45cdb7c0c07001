// The localnet starts with our code on it, so that a deployment there uploads none. The benchmarks use this too, so it needs no Vitest.

import { xdr } from '@stellar/stellar-sdk'
import { openStore } from '../../packages/localnet/src/chain/store.ts'
import { createLocalnet } from '../../packages/localnet/src/index.ts'
import { codeKey, instanceKey } from '../../packages/rpc/src/index.ts'

/** Makes `data` the folder of a localnet from which our contracts and their code have been deleted, and returns it. */
export function withoutOurCode(data: string, prices: 'mainnet' | 'testnet'): string {
  const localnet = createLocalnet({ data, prices })
  const { accountWasmHash, nativeToken: _, usdcToken: __, ...addresses } = localnet.contracts
  localnet.close()
  const store = openStore(data)
  const keys = Object.values(addresses).map(instanceKey)
  const code = keys.flatMap((key) => {
    const entry = xdr.LedgerEntry.fromXdr(store.entry(key.toXdr())?.entry ?? new Uint8Array()).data
    const value = entry.type === 'contractData' ? entry.contractData.val : undefined
    const executable = value?.type === 'scvContractInstance' ? value.instance.executable : undefined
    if (executable?.type !== 'contractExecutableWasm') return []
    return codeKey(Buffer.from(executable.wasmHash.value).toString('hex'))
  })
  for (const key of [...keys, ...code, codeKey(accountWasmHash)])
    store.setEntry(key.toXdr(), undefined)
  store.close()
  return data
}
