import type { Signer } from '@starlatch/core'
import type { Client } from './client.ts'

/** A smart account, and the keys with which you act for it. It caches nothing of the chain. */
export interface Account {
  readonly client: Client
  readonly address: string
  readonly signers: readonly Signer[]
}
