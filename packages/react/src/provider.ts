import {
  type Account,
  type AccountHooks,
  type Client,
  connectAccount,
  connectPasskey,
  createAccount,
} from '@starlatch/client'
import type { StarlatchError } from '@starlatch/core'
import { type PasskeyOptions, passkeySigner, registerPasskey } from '@starlatch/passkey'
import {
  createElement,
  type ReactElement,
  type ReactNode,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react'
import { type AccountState, coded, StarlatchContext } from './context.ts'
import { forget, recall, remember } from './remembered.ts'
import { createTicker } from './ticker.ts'

export interface StarlatchProviderProps extends AccountHooks, PasskeyOptions {
  /** Make it once, outside of rendering. */
  readonly client: Client
  /**
   * How often queries read again while the page is visible, and 0 for never. By default they read every
   * 5 s while the page is in use, and slow down to every 20 s while it is left alone.
   */
  readonly pollMs?: number
  readonly children?: ReactNode
}

interface Connection {
  readonly client: Client
  readonly account?: Account
  readonly error?: StarlatchError
}

export function StarlatchProvider(props: StarlatchProviderProps): ReactElement {
  const { client, rpId, authenticator, review, cosign, pollMs, children } = props
  const [latest, setConnection] = useState<Connection>()
  const [revision, setRevision] = useState(0)
  const refresh = useCallback(() => setRevision((count) => count + 1), [])
  const ticker = useMemo(() => createTicker(pollMs), [pollMs])
  // Of two attempts that overlap, the one that began later wins.
  const turn = useRef(0)

  useEffect(() => {
    const mine = ++turn.current
    const settle = (rest: Omit<Connection, 'client'>) =>
      mine === turn.current && setConnection({ client, ...rest })
    async function restore(): Promise<Account | undefined> {
      const known = recall(client)
      if (!known) return undefined
      const signers = [passkeySigner({ ...known, rpId, authenticator })]
      return connectAccount(client, { address: known.address, signers })
    }
    restore().then(
      (account) => settle({ account }),
      (cause) => {
        const error = coded(cause)
        if (
          mine === turn.current &&
          ['ACCOUNT_NOT_FOUND', 'SIGNER_NOT_IN_RULE'].includes(error.code)
        )
          forget(client)
        settle({ error })
      },
    )
  }, [client, rpId, authenticator])

  const connection = latest?.client === client ? latest : undefined
  const state = useMemo((): AccountState => {
    async function open(find: () => Promise<Account>) {
      const mine = ++turn.current
      setConnection((current) =>
        current?.client === client ? { ...current, error: undefined } : { client },
      )
      const account = await find()
      const [signer] = account.signers
      if (mine === turn.current) {
        if (signer?.scheme === 'webauthn') remember(client, account.address, signer)
        setConnection({ client, account })
      }
      return { ...account, review, cosign }
    }
    const status = connection?.account ? 'connected' : 'disconnected'
    return {
      account: connection?.account && { ...connection.account, review, cosign },
      status: connection ? status : 'restoring',
      error: connection?.error,
      create: ({ userName }) =>
        open(async () =>
          createAccount(client, {
            signer: await registerPasskey({ userName, rpId, authenticator }),
          }),
        ),
      connect: ({ address, create } = {}) =>
        open(() => connectPasskey(client, { address, create, rpId, authenticator })),
      disconnect() {
        turn.current++
        forget(client)
        setConnection({ client })
      },
    }
  }, [client, connection, rpId, authenticator, review, cosign])

  const value = useMemo(
    () => ({ client, state, ticker, revision, refresh }),
    [client, state, ticker, revision, refresh],
  )
  return createElement(StarlatchContext.Provider, { value }, children)
}
