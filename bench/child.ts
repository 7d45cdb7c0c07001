import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Starts Node, and waits for its first line of output, which is JSON. */
export async function startNode<Line>(args: readonly string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  })
  const exited = once(child, 'exit')
  const lines = createInterface(child.stdout as NodeJS.ReadableStream)[Symbol.asyncIterator]()
  const { value } = await lines.next()
  if (value === undefined) throw new Error(`node ${args.join(' ')} printed nothing.`)
  return {
    child,
    line: JSON.parse(value) as Line,
    async stop() {
      child.kill()
      await exited
    },
  }
}
