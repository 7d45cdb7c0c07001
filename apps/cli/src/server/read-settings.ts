// Gathers the settings from a file and from the environment, which wins.
import { dirname, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { quote, StarlatchError } from '@starlatch/core'
import { parseData } from '../files/read-data.ts'
import { fileLabel, readText } from '../files/read-text.ts'
import { FROM_FILES, type Name, PATHS, parsers, SECRETS, type Settings } from './settings.ts'

const PREFIX = 'STARLATCH_'

/** `rpcUrl`, `rpc-url`, `RPC_URL` and `STARLATCH_RPC_URL` are one name. */
const normalName = (name: string) =>
  name
    .trim()
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toLowerCase()
    .replace(/^starlatch_/, '')

const isKnown = (name: string) =>
  Object.hasOwn(parsers, name) || FROM_FILES.some((secret) => name === `${secret}_file`)

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(',')
  return (typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '')).trim()
}

async function fromFile(path: string, faults: string[]): Promise<Map<string, string>> {
  const text = await readText(path)
  const isEnvFile = /(^|[./\\])env(\.|$)/i.test(path.split(/[/\\]/).at(-1) ?? '')
  const values = new Map<string, string>()
  for (const [given, value] of Object.entries(
    isEnvFile ? parseEnv(text) : parseData(text, fileLabel(path)),
  )) {
    const name = normalName(given)
    const isPath =
      name.endsWith('_file') ||
      (PATHS.includes(name) && !/^(\{|:memory:|postgres(ql)?:)/i.test(textOf(value)))
    if (!isKnown(name)) faults.push(`${quote(given)} is not a setting.`)
    else if (values.has(name)) faults.push(`${name} is given twice.`)
    else if (SECRETS.includes(name) && !isEnvFile)
      faults.push(
        `${name} is a secret. Put it in ${PREFIX}${name.toUpperCase()}, or in a file that ${name}_file names.`,
      )
    else if (textOf(value) !== '')
      values.set(name, isPath ? resolve(dirname(path), textOf(value)) : textOf(value))
  }
  return values
}

/** Returns every fault, so that one start shows them all. `given` names the settings that were there, good or bad. */
export async function readSettings(
  file: string | undefined,
  env: NodeJS.ProcessEnv,
): Promise<{ settings: Settings; given: Set<Name>; faults: string[] }> {
  const faults: string[] = []
  const sources = [
    new Map(
      Object.entries(env).flatMap(([name, value]) =>
        name.startsWith(PREFIX) && value?.trim() ? [[normalName(name), value.trim()] as const] : [],
      ),
    ),
    file === undefined ? new Map<string, string>() : await fromFile(file, faults),
  ]
  const [settings, given]: [Record<string, unknown>, Set<Name>] = [{}, new Set()]
  for (const name of Object.keys(parsers) as Name[]) {
    const source = sources.find(
      (values) => values.has(name) || (FROM_FILES.includes(name) && values.has(`${name}_file`)),
    )
    if (!source) continue
    given.add(name)
    try {
      settings[name] = parsers[name](
        source.get(name) ?? (await readText(source.get(`${name}_file`) ?? '')).trim(),
      )
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      faults.push(`${name}: ${error.message}`)
    }
  }
  return { settings, given, faults }
}
