import { bytesToHex, hexToBytes } from '@starlatch/core'
import { startDeviceProcess } from './device-process.ts'
import type { PinGuard } from './pin-guard.ts'
import { sessionPool } from './session-pool.ts'

/** All that it takes to log in to a token. */
export interface TokenSettings {
  readonly module: string
  readonly token: string
  readonly pin: string
  readonly sessions: number
}

/** One login to a token. Nothing that it returns has been checked. */
export interface Connection {
  publicKey(label: string): Promise<Uint8Array>
  sign(label: string, digest: Uint8Array): Promise<Uint8Array>
  /** Lets the calls that have begun end first. It never fails. */
  close(): Promise<void>
}

/** Starts a process for the module, and logs in if the guard allows it. */
export async function connect(settings: TokenSettings, guard: PinGuard): Promise<Connection> {
  const { module, token, pin, sessions } = settings
  guard.assertNotRefused()
  const { call, stop } = startDeviceProcess(sessions)
  try {
    const pinState = await call('connect', { module, token })
    const opened = await guard.attempt(pinState, () => call('logIn', { pin, sessions }))
    const { use, drained } = sessionPool(opened)
    return {
      publicKey: (label) =>
        use((session) => call('publicKey', { session, label })).then(hexToBytes),
      sign: (label, bytes) =>
        use((session) => call('sign', { session, label, digest: bytesToHex(bytes) })).then(
          hexToBytes,
        ),
      close: () => drained().then(stop),
    }
  } catch (error) {
    await stop()
    throw error
  }
}
