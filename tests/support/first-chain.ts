import { contractWasm, createLocalnet } from '@starlatch/testing'
import { CONTRACT_FILES } from '../../apps/cli/src/files/contracts-file.ts'
import { GENERATIONS } from '../../apps/cli/src/server/generations.ts'
import { openStore } from '../../packages/localnet/src/chain/store.ts'

/** Makes `data` the folder of a localnet whose contracts are 0.1.0's, beside the later fields, and returns it. */
export function withFirstCode(data, prices) {
  const localnet = createLocalnet({ data, prices })
  const contracts = { ...localnet.contracts }
  const [{ folder, fields }] = GENERATIONS
  for (const field of fields) {
    contracts[field] =
      field === 'accountWasmHash'
        ? localnet.upload(contractWasm(`${folder}account`))
        : localnet.deploy(contractWasm(folder + CONTRACT_FILES[field]))
  }
  localnet.close()
  const store = openStore(data)
  store.setSetting('contracts', contracts)
  store.close()
  return data
}
