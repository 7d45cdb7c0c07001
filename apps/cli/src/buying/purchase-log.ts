// The operator's record of purchases: one JSON line for each piece of news, only ever appended.
import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { assertNotNewer, inertJson, parseJson, utf8ToBytes } from '@starlatch/core'
import type { Purchase } from '@starlatch/x402'
import * as z from 'zod/mini'
import { fileLabel, unreadable } from '../files/read-text.ts'
import { folderOf, madeFolder } from '../files/state-folder.ts'

const VERSION = 1
const FILE = 'purchases.jsonl'
const LINE_FEED = 10

const optionalText = z.optional(z.string())

const record = z.looseObject({
  version: z.literal(VERSION),
  account: z.string(),
  id: z.string(),
  at: z.string(),
  result: z.string(),
  url: optionalText,
  price: optionalText,
  token: optionalText,
  payee: optionalText,
  hash: optionalText,
  code: optionalText,
})

/** A `Purchase`, with the `account` and the `key` that made it. */
export type Logged = z.infer<typeof record>

function endsInsideLine(file: number): boolean {
  const { size } = fstatSync(file)
  const last = Buffer.alloc(1)
  return size > 0 && readSync(file, last, 0, 1, size - 1) === 1 && last[0] !== LINE_FEED
}

/** An `onPurchase` that throws unless the line is on the disk, so that nothing is paid without a record. */
export const purchaseLogger =
  (state: string | undefined, buyer: { readonly account: string; readonly key: string }) =>
  (purchase: Purchase): void => {
    const file = openSync(join(madeFolder(folderOf(state)), FILE), 'a+', 0o600)
    try {
      const json = inertJson({ version: VERSION, ...buyer, ...purchase })
      // What a crash left of a line must not swallow this one.
      const line = Buffer.from(`${endsInsideLine(file) ? '\n' : ''}${json}\n`)
      // One write in append mode, so that the lines of several processes do not mix.
      if (writeSync(file, line) < line.length) throw new Error('The disk is full.')
      fsyncSync(file)
    } finally {
      closeSync(file)
    }
  }

async function* linesOf(path: string): AsyncGenerator<string> {
  try {
    yield* (await open(path)).readLines()
  } catch (error) {
    const fault = error as NodeJS.ErrnoException
    if (fault.code !== 'ENOENT') throw unreadable(path, fault)
  }
}

/** The latest news of each purchase, the newest first, and how many lines were no record. */
export async function readPurchases(state: string | undefined) {
  const path = join(folderOf(state), FILE)
  const latest = new Map<string, Logged>()
  const payments = new Map<string, Logged>()
  let skipped = 0
  for await (const line of linesOf(path)) {
    if (line.trim() === '') continue
    const json = parseJson(utf8ToBytes(line))
    const what = fileLabel(path)
    assertNotNewer(Object(json).version, { newest: VERSION, what, code: 'DATA_UNREADABLE' })
    const { data } = record.safeParse(json)
    if (!data) {
      skipped++
      continue
    }
    // One process can know a payment's hash where another did not find it.
    if (data.result === 'paid' && !data.hash && latest.get(data.id)?.result === 'paid') continue
    latest.delete(data.id)
    latest.set(data.id, data)
    if (data.result === 'paid' && data.hash) payments.set(data.hash, data)
  }
  // A key that was forgotten pays again under its old id, which must not hide the first payment.
  const hidden = [...payments.values()].filter(({ id, hash }) => latest.get(id)?.hash !== hash)
  const purchases = [...hidden, ...latest.values()].sort((a, b) => a.at.localeCompare(b.at))
  return { purchases: purchases.reverse(), skipped }
}
