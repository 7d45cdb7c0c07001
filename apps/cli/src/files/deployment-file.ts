// The contracts file as `deploy` reads and writes it. It only ever gains contracts, and whatever else
// someone has put into it stays.
import {
  accessSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import type { NamedContract } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { contractNamesIn, contractsIn, type ListedContracts } from './contracts-file.ts'
import { isJson, parseData } from './read-data.ts'
import { fileLabel, readText } from './read-text.ts'

/** The file that `deploy` finds at `--out`. */
export interface EarlierFile extends ListedContracts {
  readonly path: string
  readonly text: string
  readonly without: readonly NamedContract[]
  /** The names under `contracts` that this release does not know. */
  readonly unknown: readonly string[]
}

/** What a new file holds. */
interface DeploymentFile {
  readonly version: number
  readonly networkPassphrase: string
  readonly contracts: Record<string, string>
  readonly without: readonly string[] | undefined
}

/** `undefined` if there is no such file. */
export async function readEarlierFile(path: string): Promise<EarlierFile | undefined> {
  if (!existsSync(path)) return undefined
  const text = await readText(path)
  const data = parseData(text, fileLabel(path))
  const listed = contractsIn(data)
  const names = Object.keys(Object(data.contracts))
  const unknown = names.filter((name) => !Object.hasOwn(listed.contracts, name))
  const without = contractNamesIn(String(data.without ?? ''), '`without` in the contracts file')
  return { ...listed, path, text, without, unknown }
}

/** Node has it, and TypeScript's library for our target does not. */
const { rawJSON } = JSON as JSON & { rawJSON(source: string): unknown }

/** With each number as it was written, so that none is rounded on its way back into the file. */
const parseExactly = (json: string) =>
  JSON.parse(json, (_key, value, context?: { source?: string }) =>
    typeof value === 'number' ? rawJSON(context?.source ?? String(value)) : value,
  )

/** A full disk or a kill leaves the old file whole. */
function replace(path: string, text: string): void {
  const target = realpathSync(path)
  // A rename would get past a file that its owner has made read-only.
  accessSync(target, constants.W_OK)
  const draft = `${target}.${process.pid}.new`
  try {
    writeFileSync(draft, text, { mode: statSync(target).mode })
    renameSync(draft, target)
  } finally {
    rmSync(draft, { force: true })
  }
}

const jsonText = (data: object) => `${JSON.stringify(data, null, 2)}\n`

/** By now the rent is paid and the contracts are there, so the message has all that the file lacks. */
const unsaved = (path: string, why: string, missing: object) =>
  new StarlatchError(
    'INVALID_INPUT',
    `${fileLabel(path)} ${why}. The contracts are deployed and their rent is paid. Mend that and run this again, or put these into the file yourself: ${JSON.stringify(missing)}`,
  )

function writing(path: string, missing: object, write: () => void): void {
  try {
    write()
  } catch (error) {
    throw unsaved(path, `cannot be written (${(error as NodeJS.ErrnoException).code})`, missing)
  }
}

/** Writes a new file, or adds to an earlier one what it lacks. Returns the contracts that the earlier one gained. */
export function saveDeployment(
  path: string,
  file: DeploymentFile,
  earlier: EarlierFile | undefined,
): string[] {
  if (!earlier) {
    writing(path, file, () => writeFileSync(path, jsonText(file)))
    return []
  }
  const added = Object.entries(file.contracts).filter(([name]) => !(name in earlier.contracts))
  const without = file.without ?? []
  const hasSameList = String(earlier.without) === String(without)
  if (added.length === 0 && hasSameList) return []

  const contracts = Object.fromEntries(added)
  const missing = hasSameList ? { contracts } : { contracts, without }
  // Its comments would be lost.
  if (!isJson(earlier.text)) throw unsaved(path, 'is TOML, and deploy writes only JSON', missing)
  const data = parseExactly(earlier.text.trim())
  Object.assign(data.contracts ?? data, contracts)
  if (!hasSameList) data.without = file.without
  writing(path, missing, () => replace(path, jsonText(data)))
  return Object.keys(contracts)
}
