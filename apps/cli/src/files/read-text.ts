import { createReadStream } from 'node:fs'
import { decodeText, quote, StarlatchError } from '@starlatch/core'

const MAX_BYTES = 1 << 20

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read by this user',
}

export const fileLabel = (path: string): string =>
  path === '-' ? 'Standard input' : `The file ${quote(path, 300)}`

export const unreadable = (path: string, { code = '' }: NodeJS.ErrnoException): StarlatchError =>
  new StarlatchError(
    'INVALID_INPUT',
    `${fileLabel(path)} ${CAUSES[code] ?? `cannot be read (${code})`}.`,
  )

/** A small file. `-` is standard input. */
export async function readBytes(path: string): Promise<Buffer> {
  if (path === '-' && process.stdin.isTTY) console.error('Paste it, then press Enter and Ctrl-D.')
  const chunks: Buffer[] = []
  let size = 0
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length
      if (size > MAX_BYTES) break
      chunks.push(chunk)
    }
  } catch (error) {
    throw unreadable(path, error as NodeJS.ErrnoException)
  }
  if (size > MAX_BYTES)
    throw new StarlatchError('TOO_LARGE', `${fileLabel(path)} is larger than 1 MiB.`)
  return Buffer.concat(chunks)
}

/** Text that was copied from a page or a chat can come with its Markdown fence. */
export const withoutFence = (text: string): string =>
  /^```\w*(\n.*\n)```$/s.exec(text.trim())?.[1] ?? text

/** A small text file in any usual encoding. `-` is standard input. */
export const readText = async (path: string): Promise<string> =>
  withoutFence(decodeText(await readBytes(path), fileLabel(path)))
