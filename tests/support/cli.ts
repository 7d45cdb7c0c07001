// Runs the built `starlatch` command.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const BIN = fileURLToPath(new URL('../../dist/bin.js', import.meta.url))

function launch(args, { env, input, cwd } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'])
    child[stream].on('data', (chunk) => (output[stream] += chunk))
  child.stdin.end(input)
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }))
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal)
    return exited
  }
  onTestFinished(() => kill())
  return { child, output, exited, kill }
}

export const cli = (args, options?) => launch(args, options).exited

/** Starts a command that keeps running, and waits for its first line of JSON. */
export async function startCli(args, options?) {
  const { child, exited, kill, output } = launch(args, options)
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(({ stderr }) => Promise.reject(new Error(`It exited: ${stderr}`))),
  ])
  return { ...JSON.parse(line), kill, output, pid: child.pid }
}
