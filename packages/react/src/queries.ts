import {
  type Account,
  type ActivityFilter,
  type ActivityPage,
  audit,
  type Balance,
  getBalances,
  listActivity,
  listRules,
  type RuleInfo,
} from '@starlatch/client'
import type { Finding, StarlatchError } from '@starlatch/core'
import { useEffect, useRef, useState } from 'react'
import { coded, useStarlatch } from './context.ts'

export interface Query<T> {
  /** The last answer. It stays while a new one is read, and if that fails. */
  readonly data: T | undefined
  readonly error: StarlatchError | undefined
  /** An account is connected, and there is neither an answer nor an error yet. */
  readonly loading: boolean
  refresh(): void
}

/** Reads again after each action, on a timer, and when `question` changes. */
function useQuery<T>(read: (account: Account) => Promise<T>, question = ''): Query<T> {
  const { client, state, ticker, revision, refresh } = useStarlatch()
  const { account } = state
  const key = account && `${client.networkPassphrase} ${account.address} ${question}`
  const [result, setResult] = useState<{ key: string; data?: T; error?: StarlatchError }>()
  const latest = useRef({ read, account })
  useEffect(() => {
    latest.current = { read, account }
  })

  useEffect(() => {
    if (key === undefined) return undefined
    let isCurrent = true
    let isReading = false
    const load = async () => {
      const { read, account } = latest.current
      // A slow node gets no second question while it has the first.
      if (!account || isReading) return
      isReading = true
      try {
        const data = await read(account)
        if (isCurrent) setResult({ key, data })
      } catch (cause) {
        const error = coded(cause)
        if (isCurrent)
          setResult((old) => ({ key, data: old?.key === key ? old.data : undefined, error }))
      }
      isReading = false
    }
    void load()
    const unsubscribe = ticker.subscribe(load)
    return () => {
      isCurrent = false
      unsubscribe()
    }
  }, [key, ticker, revision])

  const own = result?.key === key ? result : undefined
  return { data: own?.data, error: own?.error, loading: key !== undefined && !own, refresh }
}

export const useBalances = (): Query<Balance[]> => useQuery(getBalances)

/** The account's admins, standard signers and sessions, with what each has left. */
export const useRules = (): Query<RuleInfo[]> => useQuery(listRules)

export const useAudit = (): Query<Finding[]> => useQuery(audit)

export const useActivity = (filter: ActivityFilter = {}): Query<ActivityPage> =>
  useQuery((account) => listActivity(account, filter), JSON.stringify(filter))
