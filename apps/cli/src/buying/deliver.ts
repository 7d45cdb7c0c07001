// Puts a seller's answer where the user wants it. It may have been paid for, so it is never dropped.
import { accessSync, constants, fstatSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { bytesToHex, quote, randomBytes, StarlatchError } from '@starlatch/core'
import { fileLabel } from '../files/read-text.ts'
import { folderOf, madeFolder } from '../files/state-folder.ts'
import { documentOutput } from '../program-output.ts'

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code

/** Refuses, before anything is paid, an `--output` that could not take the answer. It changes no file. */
export function assertWritable(output: string): void {
  const refusal = (why: string) => new StarlatchError('INVALID_INPUT', why)
  if (output === '-') {
    if (process.stdout.isTTY) throw refusal('--output - is for a pipe, and this is a terminal.')
    return
  }
  let isFolder = output === '' || output.endsWith('/')
  try {
    const stats = statSync(output, { throwIfNoEntry: false })
    isFolder ||= stats?.isDirectory() ?? false
    accessSync(stats ? output : dirname(output), constants.W_OK)
  } catch (error) {
    throw refusal(`${fileLabel(output)} cannot be written (${codeOf(error)}).`)
  }
  if (isFolder) throw refusal(`--output names a file, and ${quote(output, 300)} is a folder.`)
}

/** Where an answer went, if not to standard output. `fault` is why that is not where it was wanted. */
export interface Delivery {
  readonly file?: string
  readonly fault?: string
}

function keepAside(bytes: Uint8Array, state: string | undefined, why: string): Delivery {
  try {
    const file = join(madeFolder(join(folderOf(state), 'answers')), bytesToHex(randomBytes(8)))
    writeFileSync(file, bytes, { mode: 0o600 })
    return { file, fault: `${why} It is kept in ${quote(file, 300)}.` }
  } catch (error) {
    return { fault: `${why} It could not be kept in the state folder (${codeOf(error)}).` }
  }
}

/** Writes the exact bytes to `--output`. */
export function save(bytes: Uint8Array, output: string, state: string | undefined): Delivery {
  if (output === '-') {
    process.stdout.write(bytes)
    return {}
  }
  try {
    writeFileSync(output, bytes)
    return { file: output }
  } catch (error) {
    const why = `The answer could not be written to ${quote(output, 300)} (${codeOf(error)}).`
    return keepAside(bytes, state, why)
  }
}

/** Writes to standard output. A pipe can end at a terminal, so only a file gets the exact bytes. */
export function show(
  bytes: Uint8Array,
  text: string | undefined,
  state: string | undefined,
): Delivery {
  if (fstatSync(process.stdout.fd).isFile()) return save(bytes, '-', state)
  if (text === undefined)
    return keepAside(bytes, state, 'The answer is not text, and needs --output to be written.')
  const needsEnd = process.stdout.isTTY && text !== '' && !text.endsWith('\n')
  process.stdout.write(`${documentOutput(text)}${needsEnd ? '\n' : ''}`)
  return {}
}
