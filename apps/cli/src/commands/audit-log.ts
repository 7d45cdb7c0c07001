import { createReadStream } from 'node:fs'
import { open, rm } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import { encodingOf, quote, StarlatchError } from '@starlatch/core'
import type { Command } from 'commander'
import { command, group, print } from '../command.ts'
import { configOption, withMaintenance } from '../config-option.ts'
import { fileLabel, readText, unreadable } from '../files/read-text.ts'

const MAX_LINE_LENGTH = 1 << 20

/** A log can be larger than memory, and may have been saved as UTF-16 on its way here. */
async function* linesOf(path: string): AsyncGenerator<string> {
  let [decoder, rest]: [TextDecoder | undefined, string] = [undefined, '']
  try {
    for await (const chunk of createReadStream(path)) {
      decoder ??= new TextDecoder(encodingOf(chunk))
      const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n?|\n/)
      rest = lines.pop() ?? ''
      yield* lines
      if (rest.length > MAX_LINE_LENGTH) break
    }
  } catch (error) {
    throw unreadable(path, error as NodeJS.ErrnoException)
  }
  yield rest
}

const unwritable = (file: string, { code }: NodeJS.ErrnoException) =>
  new StarlatchError(
    'INVALID_INPUT',
    `${quote(file, 300)} ${code === 'EEXIST' ? 'exists already' : `cannot be written (${code})`}.`,
  )

async function exportLog(
  file: string,
  options: { config?: string; json?: boolean },
): Promise<void> {
  let records = 0
  await withMaintenance(options.config, { needsNode: false }, async ({ auditLines }) => {
    const handle = await open(file, 'wx', 0o600).catch((error) =>
      Promise.reject(unwritable(file, error)),
    )
    try {
      await pipeline(async function* () {
        for await (const line of auditLines()) {
          records++
          yield `${line}\n`
        }
      }, handle.createWriteStream())
    } catch (error) {
      // Part of a log would pass for a whole one.
      await rm(file, { force: true })
      const failure = error as NodeJS.ErrnoException
      throw failure.syscall ? unwritable(file, failure) : error
    }
  })
  print(options, { file, records }, `${records} records are in ${file}.`)
}

async function checkpoint(options: { config?: string }): Promise<void> {
  const line = await withMaintenance(options.config, { needsNode: false }, ({ auditCheckpoint }) =>
    auditCheckpoint(),
  )
  if (!line) throw new StarlatchError('NOT_FOUND', 'The audit log is empty.')
  console.log(line)
}

async function verify(
  file: string,
  options: { publicKey: string[]; checkpoint?: string; json?: boolean },
): Promise<void> {
  const { verifyAuditLog } = await import('@starlatch/server')
  const checkpoint =
    options.checkpoint === undefined ? undefined : await readText(options.checkpoint)
  const keys = options.publicKey
  const { records, pruned } = await verifyAuditLog(linesOf(file), { keys, checkpoint })
  if (records === 0)
    throw new StarlatchError('AUDIT_LOG_BROKEN', `${fileLabel(file)} holds no records.`)
  const tail = checkpoint
    ? 'and reach the checkpoint'
    : 'but without --checkpoint a tail that was cut off would not show'
  const head = pruned ? ` The server pruned the ${pruned} before them.` : ''
  print(
    options,
    { records, pruned, checkpoint: Boolean(checkpoint) },
    `${records} records are whole and in order, ${tail}.${head}`,
  )
}

export const auditLogCommand = (): Command =>
  group(
    'audit-log',
    "Export and verify the server's signed log",
    'audit-log export audit.jsonl --config starlatch.toml',
    [
      command(
        'export',
        'Write the log to a new file',
        'audit-log export audit.jsonl --config starlatch.toml',
      )
        .argument('<file>')
        .addOption(configOption())
        .action(exportLog),
      command(
        'checkpoint',
        'Print the newest record, to keep where the server cannot write',
        'audit-log checkpoint > checkpoint.json',
      )
        .addOption(configOption())
        .action(checkpoint),
      command(
        'verify',
        'Check an exported log, offline',
        'audit-log verify audit.jsonl --public-key G… --checkpoint checkpoint.json',
      )
        .argument('<file>')
        .requiredOption(
          '--public-key <keys...>',
          "the server's SIGNING_KEY, and any that it had before",
        )
        .option('--checkpoint <file>', 'a record that the log must reach; a pruned log needs one')
        .action(verify),
    ],
  )
