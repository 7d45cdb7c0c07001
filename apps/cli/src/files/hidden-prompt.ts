// Asks at the terminal without showing what is typed.
import { closeSync, openSync, writeSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { isatty, ReadStream } from 'node:tty'

const [KEYBOARD, SCREEN] =
  process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty']

interface Terminal {
  readonly input: ReadStream
  readonly screen: number
  close(): void
}

/** The terminal itself and not standard input, which may carry a secret key or MCP's messages. */
function openTerminal(): Terminal | undefined {
  // A program that holds our streams has its own use for its terminal.
  if (!isatty(0) && !isatty(2)) return undefined
  try {
    const input = new ReadStream(openSync(KEYBOARD, 'r+'))
    const screen = openSync(SCREEN, 'w')
    function close() {
      input.destroy()
      closeSync(screen)
    }
    return { input, screen, close }
  } catch {
    // Under `su -c` or `setsid`, a process has a terminal's streams and cannot open it by name.
    return isatty(0) ? { input: process.stdin, screen: 2, close() {} } : undefined
  }
}

/** The answers, of which there are fewer after Ctrl-C or Ctrl-D. With no terminal it is `undefined`. */
export async function askHidden(questions: readonly string[]): Promise<string[] | undefined> {
  const terminal = openTerminal()
  if (!terminal) return undefined
  // With no output, it edits the line and echoes nothing. The terminal's own echo is off from here on.
  const reader = createInterface({ input: terminal.input, terminal: true, historySize: 0 })
  const lines = reader[Symbol.asyncIterator]()
  const answers: string[] = []
  try {
    for (const question of questions) {
      writeSync(terminal.screen, question)
      const { done, value } = await lines.next()
      writeSync(terminal.screen, '\n')
      if (done) break
      answers.push(value)
    }
    return answers
  } finally {
    reader.close()
    terminal.close()
  }
}
