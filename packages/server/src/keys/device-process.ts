// Runs a PKCS#11 module in a child process. Most of its calls block, and a device on a network can
// hang in any of them. A module is also native code that can crash, and keeps state for a whole
// process that it may not recover from. A child can be killed, and the next one starts clean.
import { type ChildProcess, fork } from 'node:child_process'
import { dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { plainText, StarlatchError } from '@starlatch/core'
import { within } from '@starlatch/rpc'
import type { Answer, CallName, Calls } from './device/protocol.ts'

const TIMEOUTS_MS: Record<CallName, number> = {
  connect: 30_000,
  logIn: 30_000,
  publicKey: 10_000,
  sign: 10_000,
}

/** How long a module gets to close its sessions. */
const STOP_MS = 2000

/** A running child. It keeps the server's process alive only while a call is waiting. */
export interface DeviceProcess {
  call<Name extends CallName>(
    name: Name,
    input: Calls[Name]['input'],
  ): Promise<Calls[Name]['output']>
  stop(): Promise<void>
}

function forkDevice(threads: number): ChildProcess {
  const here = fileURLToPath(import.meta.url)
  // A module reads its own variables, and has no use for the server's secrets.
  const inherited = Object.entries(process.env).filter(([name]) => !/^STARLATCH_/i.test(name))
  const child = fork(join(dirname(here), 'device', `main${extname(here)}`), {
    env: { ...Object.fromEntries(inherited), UV_THREADPOOL_SIZE: String(threads) },
    execArgv: [],
    // A module that traces its calls would print the PIN into the server's log.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  child.unref()
  child.channel?.unref()
  return child
}

/** Starts a child that can make `threads` signatures at once. */
export function startDeviceProcess(threads: number): DeviceProcess {
  const child = forkDevice(threads)
  const waiting = new Map<number, (answer: Answer) => void>()
  let lastId = 0
  let endedWith: string | undefined

  function end(message: string): void {
    endedWith ??= message
    child.kill('SIGKILL')
    for (const [id, settle] of waiting)
      settle({ id, code: 'SIGNER_UNAVAILABLE', message: endedWith })
  }

  const exited = new Promise((resolve) => child.once('exit', resolve))
  child.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer))
  child.on('exit', (code, signal) =>
    end(`The process that runs the PKCS#11 module ended (${signal ?? `exit code ${code}`}).`),
  )
  child.on('error', ({ code }: NodeJS.ErrnoException) => {
    // `end` kills, and a kill that fails comes back here.
    if (endedWith === undefined) end(`The process that runs the PKCS#11 module failed (${code}).`)
  })

  return {
    async call(name, input) {
      if (endedWith !== undefined) throw new StarlatchError('SIGNER_UNAVAILABLE', endedWith)
      const id = ++lastId
      const timeoutMs = TIMEOUTS_MS[name]
      const timer = setTimeout(
        () => end(`The PKCS#11 device did not answer within ${timeoutMs / 1000} s.`),
        timeoutMs,
      )
      const answer = await new Promise<Answer>((settle) => {
        waiting.set(id, settle)
        // A child that could not be started has no channel, and its 'error' event is on the way.
        if (child.connected) child.send({ id, name, input })
      })
      clearTimeout(timer)
      waiting.delete(id)
      if ('code' in answer) throw new StarlatchError(answer.code, plainText(answer.message, 600))
      return answer.output as Calls[typeof name]['output']
    },
    async stop() {
      if (endedWith !== undefined) return
      if (child.connected) child.disconnect()
      await within(STOP_MS, exited)
      end('The connection to the PKCS#11 device was closed.')
    },
  }
}
