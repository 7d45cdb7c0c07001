// A token locks after a few wrong PINs, and some then erase their keys. This decides when a PIN is tried.
import { quote, StarlatchError } from '@starlatch/core'
import type { PinState } from './device/protocol.ts'

/** Remembers how one token's logins went, across connections. */
export interface PinGuard {
  /** Throws once the token has refused the PIN. */
  assertNotRefused(): void
  /** Runs `logIn`, unless the token's state makes that a risk. */
  attempt<T>(state: PinState, logIn: () => Promise<T>): Promise<T>
}

/** The guard for the token with this label. */
export function pinGuard(token: string): PinGuard {
  let refusal: StarlatchError | undefined
  /** The last login neither succeeded nor was refused: it failed in another way, or got no answer. */
  let isInDoubt = false

  function riskOf(state: PinState): string | undefined {
    if (state === 'locked') return 'is locked. Its security officer must set a new PIN.'
    const remedy = "Log in once with the device's own tool, which resets the count."
    // A supervisor that restarts a server with a wrong PIN would otherwise use up the last try too.
    if (state === 'last-try') return `locks at the next wrong PIN, so none is tried. ${remedy}`
    if (state === 'missed' && isInDoubt)
      return `counted a wrong PIN that may have been this one, so it is not tried again. ${remedy}`
    return undefined
  }

  return {
    assertNotRefused() {
      if (refusal) throw refusal
    },
    async attempt(state, logIn) {
      const risk = riskOf(state)
      if (risk) throw new StarlatchError('KEY_LOCKED', `Token ${quote(token)} ${risk}`)
      isInDoubt = true
      try {
        const result = await logIn()
        isInDoubt = false
        return result
      } catch (error) {
        if (error instanceof StarlatchError && error.code === 'KEY_LOCKED') refusal = error
        throw error
      }
    },
  }
}
