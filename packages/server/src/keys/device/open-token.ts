// The state of one connection to a token. After any fault the server ends it, and makes another.
import { findKeyPair, type KeyPair } from './find-key.ts'
import { loadModule } from './module.ts'
import type { Calls, PinState } from './protocol.ts'
import { type Session, signingSession } from './session.ts'
import { findToken, logIn } from './token.ts'

/** Answers the calls that follow `connect`. */
export interface OpenToken {
  readonly pinState: PinState
  logIn(input: Calls['logIn']['input']): number
  publicKey(input: Calls['publicKey']['input']): string
  sign(input: Calls['sign']['input']): Promise<string>
  close(): void
}

/** Loads the module and finds the token, without trying a PIN. */
export async function openToken({ module, token }: Calls['connect']['input']): Promise<OpenToken> {
  const { api, isThreadSafe } = await loadModule(module)
  const slot = findToken(api, token)
  const keys = new Map<string, KeyPair>()
  let sessions: Session[] = []

  function sessionAt(index: number): Session {
    const session = sessions[index]
    if (!session) throw new Error(`There is no session ${index}.`)
    return session
  }

  function keyOf(label: string, { handle }: Session): KeyPair {
    const pair = keys.get(label) ?? findKeyPair({ api, session: handle }, label)
    keys.set(label, pair)
    return pair
  }

  return {
    pinState: slot.pinState,
    logIn({ pin, sessions: wanted }) {
      const handles = logIn(api, slot, pin, isThreadSafe ? wanted : 1)
      sessions = handles.map((handle) => signingSession(api, handle))
      return sessions.length
    },
    publicKey: ({ session, label }) => keyOf(label, sessionAt(session)).publicKey.toString('hex'),
    sign({ session: index, label, digest }) {
      const session = sessionAt(index)
      return session.sign(keyOf(label, session).handle, digest)
    },
    close: () => api.C_Finalize(),
  }
}
