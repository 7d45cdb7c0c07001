// Loads the operator's own code, from the files that the settings name.
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { asEd25519Signer, plainText, type Signer } from '@starlatch/core'
import type { Approve } from '@starlatch/server'
import { fault, type Settings } from './settings.ts'

/** What `signer_module` exports by default, to keep keys in a KMS. */
interface Signers {
  signingKey?: Signer
  sponsorKey?: Signer
}

const load = <Exports>(path: string): Promise<Exports> =>
  import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw fault(`It could not be loaded: ${plainText(error?.message, 200)}`)
  })

/** The keys that `signer_module` supplies. */
export async function signersOf({ signer_module }: Settings): Promise<Signers> {
  if (signer_module === undefined) return {}
  const { default: signers } = await load<{ default?: Signers }>(signer_module)
  const { signingKey, sponsorKey } = signers ?? {}
  return {
    signingKey: signingKey && asEd25519Signer(signingKey, 'signingKey'),
    sponsorKey: sponsorKey && asEd25519Signer(sponsorKey, 'sponsorKey'),
  }
}

interface ApproveModule {
  readonly approve?: unknown
  readonly default?: { readonly approve?: unknown }
}

/** The function of `approve_module`: its default export, or one named `approve`, as CommonJS also gives it. */
export async function approveOf({ approve_module }: Settings): Promise<Approve | undefined> {
  if (approve_module === undefined) return undefined
  const loaded = await load<ApproveModule>(approve_module)
  const offered = [loaded.approve, loaded.default, loaded.default?.approve]
  const approve = offered.find((value) => typeof value === 'function')
  if (approve) return approve as Approve
  throw fault('It must export a function, by default or under the name "approve".')
}
