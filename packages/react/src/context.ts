import type { Account, Client } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { createContext, useContext } from 'react'
import type { Ticker } from './ticker.ts'

export interface AccountState {
  readonly account: Account | undefined
  /** It is `restoring` while the account of an earlier visit is looked up. */
  readonly status: 'restoring' | 'disconnected' | 'connected'
  /** Why the account of an earlier visit could not be opened. */
  readonly error: StarlatchError | undefined
  /** Makes a passkey and its account. */
  create(options: { readonly userName: string }): Promise<Account>
  /** Opens the account of whichever passkey the person picks. */
  connect(options?: { readonly address?: string; readonly create?: boolean }): Promise<Account>
  disconnect(): void
}

export interface Starlatch {
  readonly client: Client
  readonly state: AccountState
  readonly ticker: Ticker
  /** Goes up with each action, so that queries read again. */
  readonly revision: number
  refresh(): void
}

export const StarlatchContext = createContext<Starlatch | undefined>(undefined)

export function useStarlatch(): Starlatch {
  const value = useContext(StarlatchContext)
  if (value) return value
  throw new StarlatchError(
    'INVALID_INPUT',
    'Starlatch hooks need a <StarlatchProvider> above them.',
  )
}

export const useClient = (): Client => useStarlatch().client

export const useAccount = (): AccountState => useStarlatch().state

export const coded = (cause: unknown): StarlatchError =>
  cause instanceof StarlatchError
    ? cause
    : new StarlatchError('INTERNAL', cause instanceof Error ? cause.message : 'It failed.', {
        cause,
      })
