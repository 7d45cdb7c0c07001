// Which of the two permissions policies a client uses.
import type { AccountSnapshot } from '@starlatch/core'
import type { Account } from '../account.ts'
import type { Client } from '../client.ts'
import { addressOf, trustedContract } from '../contracts.ts'
import { protectStep, type Step } from './steps.ts'

/** The newest first. */
const NAMES = ['permissionsPolicyV2', 'permissionsPolicy'] as const

function configuredNames({ contracts }: Client) {
  // A program says `permissionsPolicy: undefined` to get the stock limit, whatever its server has.
  const isTurnedOff = 'permissionsPolicy' in contracts && contracts.permissionsPolicy === undefined
  return isTurnedOff ? [] : NAMES.filter((name) => contracts[name] !== undefined)
}

/** Where the client's permissions policies are said to be. A snapshot that asks for them has their protected lists. */
export const grantPolicies = (client: Client): string[] =>
  configuredNames(client).map((name) => addressOf(client, name))

/** The policy that new grants go under, if the client has one. */
export async function newGrantPolicy(client: Client) {
  const [name] = configuredNames(client)
  if (!name) return undefined
  const address = await trustedContract(client, name)
  return { address, generation: name === 'permissionsPolicyV2' ? 2 : 1 } as const
}

/** The permissions policies that a snapshot has seen. Each keeps a protected list, and each gets every change. */
export const listKeepers = ({ protectedBy }: AccountSnapshot): string[] => Object.keys(protectedBy)

/** The steps after which each of `policies` has all of `contracts` on its protected list. */
export const protectSteps = (
  account: Account,
  { protectedBy }: AccountSnapshot,
  { policies, contracts }: Record<'policies' | 'contracts', readonly string[]>,
): Step[] =>
  policies.flatMap((policy) =>
    [...new Set(contracts)]
      .filter((contract) => !protectedBy[policy]?.includes(contract))
      .map((contract) => protectStep(account, policy, contract)),
  )
