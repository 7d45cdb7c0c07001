import { type Account, signIn } from '@starlatch/client'
import { fetchJson } from '@starlatch/core'
import { useAction } from '@starlatch/react'
import type { Login } from '@starlatch/webauth'
import { reviewFirst } from './review.tsx'
import { Button } from './ui/controls.tsx'
import { Problem } from './ui/states.tsx'

export interface SignInProps {
  readonly account: Account
  /** It is kept in memory only. Its claims are those that the server's guarded route gave back. */
  readonly login: Login | undefined
  onLogin(login: Login): void
}

export const liveToken = (login: Login | undefined): string | undefined =>
  login && login.expiresAt.getTime() > Date.now() ? login.token : undefined

const ask = (path: string, headers?: Record<string, string>) =>
  fetchJson({ url: location.origin + path, headers, unavailable: 'SERVER_UNAVAILABLE' }) as Promise<
    Record<string, unknown>
  >

export function SignInButton({ account, onLogin }: SignInProps) {
  const signing = useAction(async () => {
    const homeDomain = String((await ask('/v1/config')).homeDomain)
    await reviewFirst(
      `Sign in to ${homeDomain} as ${account.address}.`,
      'This moves no money and changes nothing.',
    )
    const login = await signIn(account, { homeDomain })
    onLogin({ ...login, claims: await ask('/v1/me', { authorization: `Bearer ${login.token}` }) })
  })
  return (
    <>
      <Button busy={signing.pending} onClick={() => signing.run()}>
        Sign in
      </Button>
      <Problem error={signing.error} />
    </>
  )
}
