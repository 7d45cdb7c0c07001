// Compares a server's settings with the chain, before it starts.
import {
  type Client,
  type NamedContract,
  type Token,
  trustedAccountCode,
  trustedContract,
} from '@starlatch/client'
import { asEd25519Signer, quote, read, StarlatchError } from '@starlatch/core'
import { readClassicAccount, readContract } from '@starlatch/rpc'
import type { ServerOptions } from '@starlatch/server'
import { CONTRACT_FILES } from '../files/contracts-file.ts'

/** Runs a check, and returns what it refuses. A node that fails is no fault of the settings. */
const refusalOf = (check: () => Promise<unknown>): Promise<string | undefined> =>
  Promise.resolve()
    .then(check)
    .then(
      () => undefined,
      (error) =>
        error instanceof StarlatchError && error.code !== 'NODE_UNAVAILABLE'
          ? error.message
          : Promise.reject(error),
    )

/** Clients take the decimals from this server, and one too many would pay ten times the amount. */
async function tokenFault(client: Client, token: Token): Promise<string | undefined> {
  let decimals: number | undefined
  const refusal = await refusalOf(async () => {
    const call = { contract: token.address, method: 'decimals', args: [] }
    decimals = read.u32(await readContract(client, call))
  })
  const name = `tokens: ${quote(token.symbol)}`
  if (refusal) return `${name} is not a token on this network. ${refusal}`
  return decimals === token.decimals
    ? undefined
    : `${name} has ${decimals} decimals, and not ${token.decimals}.`
}

/** Contracts that do not run the code that they should, and tokens that are not as they are named. */
export async function chainFaults(client: Client): Promise<string[]> {
  const { contracts, tokens } = client
  // Any SEP-45 contract will do: one that is not known is simulated.
  const names = (Object.keys(CONTRACT_FILES) as NamedContract[]).filter(
    (name) => contracts[name] && name !== 'webAuth',
  )
  const faults = await Promise.all([
    ...names.map((name) => refusalOf(() => trustedContract(client, name))),
    contracts.accountWasmHash ? refusalOf(async () => trustedAccountCode(client)) : undefined,
    // The first is XLM.
    ...tokens.slice(1).map((token) => tokenFault(client, token)),
  ])
  return faults.filter((fault) => fault !== undefined)
}

/** Keys that are no accounts yet. They can be funded while the server runs. */
export async function unfundedKeys(
  client: Client,
  { signingKey, contracts, relayer }: ServerOptions,
): Promise<string[]> {
  const keys = [
    ['signing_key', contracts.webAuth && signingKey, 'no smart account can sign in'],
    ['sponsor_key', relayer?.sponsorKey, 'nothing is relayed'],
  ] as const
  const faults = keys.map(async ([name, key, loss]) => {
    const address = key && asEd25519Signer(key, name).publicKey
    return !address || (await readClassicAccount(client, address))
      ? []
      : [`${name}: ${address} is not an account on the network. Until it is funded, ${loss}.`]
  })
  return (await Promise.all(faults)).flat()
}
