// What the server and the device's process say to each other. Bytes travel as hex.
import type { ErrorCode } from '@starlatch/core'

/** What a token tells of the wrong PINs that it has been given since the last right one. */
export type PinState = 'clear' | 'missed' | 'last-try' | 'locked'

/** The calls, in the order in which they are made. A session serves one call at a time. */
export interface Calls {
  connect: { input: { module: string; token: string }; output: PinState }
  /** Gives the number of sessions that the token allowed. */
  logIn: { input: { pin: string; sessions: number }; output: number }
  publicKey: { input: { session: number; label: string }; output: string }
  sign: { input: { session: number; label: string; digest: string }; output: string }
}

export type CallName = keyof Calls

export type Question = {
  [Name in CallName]: { id: number; name: Name; input: Calls[Name]['input'] }
}[CallName]

export type Answer =
  | { id: number; output: Calls[CallName]['output'] }
  | { id: number; code: ErrorCode; message: string }
