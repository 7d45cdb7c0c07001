// Finds the generation that a deployment began with. A passkey finds its account through the factory
// and the code that made it, so a wrong answer would part every user from their account.
import { quote, StarlatchError } from '@starlatch/core'
import {
  assertSameNetwork,
  awaitRecentState,
  instanceKey,
  type Network,
  readEntries,
} from '@starlatch/rpc'
import type { EarlierFile } from '../files/deployment-file.ts'
import { deploymentOf } from './deployment.ts'
import { GENERATIONS } from './generations.ts'

/** Every field that a key's deployment has, if it began with this generation. */
interface Candidate {
  readonly generation: number
  readonly contracts: Record<string, string>
}

/** A field of the contracts file, with its value. */
type Field = readonly [name: string, value: string]

interface Evidence {
  readonly deployer: string
  readonly earlier: EarlierFile | undefined
  /** From `--generation`. */
  readonly asked: number | undefined
}

interface Choice {
  readonly generation: number
  /** For the operator, when neither the file nor the flag has settled it. */
  readonly notice?: string
}

const refusal = (why: string, remedy: string) =>
  new StarlatchError('INVALID_INPUT', `${why} Nothing was sent. ${remedy}`)

const differences = ({ contracts }: Candidate, fields: readonly Field[]) =>
  fields.filter(([name, value]) => contracts[name] !== value)

const agreeing = (candidates: readonly Candidate[], fields: readonly Field[]) =>
  candidates.filter((candidate) => differences(candidate, fields).length === 0)

const isInstance = ([name]: Field) => name !== 'accountWasmHash'

/** The candidates that have every field as the file has it. There is at least one. */
function agreeingWithFile(
  candidates: readonly Candidate[],
  file: EarlierFile,
  { networkPassphrase, deployer }: { networkPassphrase: string; deployer: string },
): Candidate[] {
  const another = (how: string, remedy: string) =>
    refusal(
      `${quote(file.path, 300)} names another deployment: ${how}.`,
      `${remedy}, or for a new deployment give another --out.`,
    )
  if (file.networkPassphrase !== undefined && file.networkPassphrase !== networkPassphrase)
    throw another(`it is on network ${quote(file.networkPassphrase)}`, 'Give that --network')

  const fields: Field[] = Object.entries(file.contracts)
  const found = agreeing(candidates, fields)
  if (found.length > 0) return found

  // These two are the same for every key.
  const ofTheKey = fields.filter(([name]) => name !== 'accountWasmHash' && name !== 'nativeToken')
  const isOurs = (field: Field) => agreeing(candidates, [field]).length > 0
  if (ofTheKey.length > 0 && !ofTheKey.some(isOurs))
    throw another(`${deployer} made none of its contracts`, 'Give the key that did')
  const [fewest = []] = candidates
    .map((candidate) => differences(candidate, fields))
    .sort((a, b) => a.length - b.length)
  const names = fewest.map(([name]) => name).join(', ')
  throw another(
    `this key's has the rest of the file, but another ${names}`,
    'Put back what deploy wrote there',
  )
}

/** Those of the candidates' contracts that the network has, live or archived. */
async function deployedFields(network: Network, candidates: readonly Candidate[]) {
  await assertSameNetwork(network)
  // A node that lags would call a contract absent that has just been made.
  await awaitRecentState(network)
  const fields = candidates.flatMap(({ contracts }) => Object.entries(contracts)).filter(isInstance)
  const keys = fields.map(([, address]) => instanceKey(address))
  const entries = await readEntries(network, keys)
  return fields.filter(([, address]) => entries.get(instanceKey(address)))
}

async function choiceByChain(network: Network, candidates: readonly Candidate[]): Promise<Choice> {
  const found = agreeing(candidates, await deployedFields(network, candidates))
  const generation = found.at(-1)?.generation
  if (generation === undefined) {
    throw refusal(
      'This key has deployed more than one generation of the contracts on this network.',
      'Give the contracts file as --out, or say with --generation which one your accounts use.',
    )
  }
  const notice =
    found.length === 1
      ? `This key has deployed generation ${generation} on this network, and that is kept.`
      : `This is a new deployment, of generation ${generation}. To get the addresses that 0.1.0 gave this key, use its contracts file or --generation 1.`
  return { generation, notice }
}

/**
 * By the contracts file, which `--generation` must not contradict, and else by what the key has on the
 * chain. With neither it is the newest. It refuses a file that is not of this key's deployment.
 */
export async function chooseGeneration(
  network: Network,
  { deployer, earlier, asked }: Evidence,
): Promise<Choice> {
  const origin = { networkPassphrase: network.networkPassphrase, deployer }
  const all = GENERATIONS.map(({ number }) => ({
    generation: number,
    contracts: deploymentOf(origin, number).contracts,
  }))
  const candidates = earlier ? agreeingWithFile(all, earlier, origin) : all
  const possible = candidates.map(({ generation }) => generation)
  if (asked !== undefined && !possible.includes(asked)) {
    throw refusal(
      `The contracts file is of generation ${possible.join(' or ')}, and generation ${asked} has other addresses.`,
      'Leave out --generation, or for a new deployment give another --out.',
    )
  }
  const settled = asked ?? (possible.length === 1 ? possible[0] : undefined)
  return settled === undefined ? choiceByChain(network, candidates) : { generation: settled }
}
