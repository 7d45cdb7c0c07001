// Gathers the settings from a file and from the environment, which wins.
import { dirname, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { assertNotNewer, quote, StarlatchError } from '@starlatch/core'
import { closestMatch } from 'leven'
import { locked, type PassphraseSource, readSecretFile } from '../files/passphrase.ts'
import { parseData } from '../files/read-data.ts'
import { fileLabel, readText } from '../files/read-text.ts'
import { anyEncrypted, keyTextsIn, plainKeys } from './key-settings.ts'
import { FROM_FILES, KEYS, type Name, PATHS, parsers, SECRETS, type Settings } from './settings.ts'

const PREFIX = 'STARLATCH_'

/** `rpcUrl`, `rpc-url`, `RPC_URL` and `STARLATCH_RPC_URL` are one name. */
const normalName = (name: string) =>
  name
    .trim()
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toLowerCase()
    .replace(/^starlatch_/, '')

const NAMES = [...Object.keys(parsers), ...FROM_FILES.map((name) => `${name}_file`)]

/** The setting that a name is a slip of the hand away from. */
const meantBy = (name: string) =>
  closestMatch(name, NAMES, { maxDistance: name.length > 8 ? 2 : 1 })

/** An empty value is an unset one. A template that failed to fill in `approve_module` must not open the server to all. */
function isUnset(name: string, value: string, faults: string[]): boolean {
  const isEmpty = value.trim() === ''
  if (isEmpty && name === 'approve_module')
    faults.push('approve_module is empty. To pay for anyone, leave it out.')
  return isEmpty
}

/** The other commands read these, and the project's tests. */
const OTHERS_NAMES =
  /^(account|config|key_file|secret|session_secret|state|wallet_url|chromium|test_.*)$/
/** Kubernetes sets these for each service whose name begins with "starlatch". */
const SERVICE_LINKS = /(^|_)(service_(host|port)|port_\d+_(tcp|udp))(_|$)/

/** A misspelled budget would silently be the default one, so that is a fault. Any other name that nothing reads is a warning. */
function fromEnvironment(
  env: NodeJS.ProcessEnv,
  faults: string[],
  unread: string[],
): Map<string, string> {
  const values = new Map<string, string>()
  for (const [given, value = ''] of Object.entries(env)) {
    if (!given.toUpperCase().startsWith(PREFIX)) continue
    const name = normalName(given)
    if (isUnset(name, value, faults)) continue
    const meant = meantBy(name)
    // One of Kubernetes' variables is such an address, under the name of our port.
    if (name.endsWith('port') && value.startsWith('tcp://')) continue
    if (meant === undefined) {
      if (!OTHERS_NAMES.test(name) && !SERVICE_LINKS.test(name))
        unread.push(`${quote(given)} is not read, since it is not a setting.`)
      continue
    }
    const spelled = PREFIX + meant.toUpperCase()
    if (given === spelled) values.set(name, value.trim())
    else faults.push(`${quote(given)} is not a setting. Did you mean ${spelled}?`)
  }
  return values
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(',')
  return (typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '')).trim()
}

/** Stands for a setting whose fault has been named, so that it is not also called missing. No other value is empty. */
const REFUSED = ''

/** Each may be 1 MiB, and all are read at once. */
const MAX_KEY_FILES = 32

/** Only the token keys can be in several files. */
function pathsIn(name: string, text: string): string[] {
  const paths = name === 'token_keys_file' ? text.split(',').map((path) => path.trim()) : [text]
  if (paths.length <= MAX_KEY_FILES) return paths
  throw new StarlatchError('INVALID_CONFIG', `${name} may name ${MAX_KEY_FILES} files.`)
}

async function fromFile(path: string, faults: string[]): Promise<Map<string, string>> {
  const text = await readText(path)
  const isEnvFile = /(^|[./\\])env(\.|$)/i.test(path.split(/[/\\]/).at(-1) ?? '')
  const { version, ...data } = isEnvFile ? parseEnv(text) : parseData(text, fileLabel(path))
  assertNotNewer(version, { newest: 1, what: fileLabel(path), code: 'INVALID_CONFIG' })
  const values = new Map<string, string>()
  for (const [given, value] of Object.entries(data)) {
    const name = normalName(given)
    const isPath =
      name.endsWith('_file') ||
      (PATHS.includes(name) && !/^(\{|:memory:|postgres(ql)?:)/i.test(textOf(value)))
    const meant = meantBy(name)
    if (meant !== name)
      faults.push(`${quote(given)} is not a setting.${meant ? ` Did you mean ${meant}?` : ''}`)
    else if (values.has(name)) faults.push(`${name} is given twice.`)
    else if (SECRETS.includes(name) && !isEnvFile) {
      faults.push(
        `${name} is a secret. Put it in ${PREFIX}${name.toUpperCase()}, or in a file that ${name}_file names.`,
      )
      values.set(name, REFUSED)
    } else if (!isUnset(name, textOf(value), faults)) {
      const resolved = () => pathsIn(name, textOf(value)).map((one) => resolve(dirname(path), one))
      values.set(name, isPath ? resolved().join() : textOf(value))
    }
  }
  return values
}

/** What `readSettings` found. */
export interface Found {
  readonly settings: Settings
  /** The settings that were there, good or bad. */
  readonly given: Set<Name>
  /** Every fault, so that one start shows them all. */
  readonly faults: string[]
  /** Those of the faults that are a missing or wrong passphrase. */
  readonly locks: string[]
  /** A sentence for each name that was there, and that nothing reads. */
  readonly unread: string[]
}

/** A setting's text, from its own value or from its files. It is `undefined` for a key that stays shut. */
async function textFor(
  name: Name,
  source: ReadonlyMap<string, string>,
  { opens, passphrase }: { opens: readonly Name[]; passphrase: PassphraseSource },
): Promise<string | undefined> {
  const text = source.get(name)
  const path = source.get(`${name}_file`) ?? ''
  if (!KEYS.includes(name)) return text ?? (await readSettingFile(name, path)).trim()
  const texts =
    text === undefined
      ? await keyTextsIn(pathsIn(`${name}_file`, path))
      : [{ text, label: `The value of ${name}` }]
  if (!opens.includes(name) && anyEncrypted(texts)) return undefined
  return plainKeys(texts, { isList: name === 'token_keys', passphrase })
}

/** A passphrase or a PIN has no shape to know it by, so one that was given as a path must not be quoted. */
const readSettingFile = (name: Name, path: string) =>
  name === 'key_passphrase' || name === 'pkcs11_pin'
    ? readSecretFile(path, `${name}_file`)
    : readText(path)

/** Of the encrypted keys, only those in `opens` are read, so that no passphrase is asked for in vain. */
export async function readSettings(
  file: string | undefined,
  env: NodeJS.ProcessEnv,
  opens: readonly Name[] = KEYS,
): Promise<Found> {
  const faults: string[] = []
  const locks: string[] = []
  const unread: string[] = []
  const sources = [
    fromEnvironment(env, faults, unread),
    file === undefined ? new Map<string, string>() : await fromFile(file, faults),
  ]
  const settings: Record<string, unknown> = {}
  const given = new Set<Name>()
  async function passphrase(): Promise<string | undefined> {
    const { key_passphrase }: Settings = settings
    if (key_passphrase !== undefined || !given.has('key_passphrase')) return key_passphrase
    throw locked('It is encrypted, and key_passphrase has a fault.')
  }
  for (const name of Object.keys(parsers) as Name[]) {
    const source = sources.find(
      (values) => values.has(name) || (FROM_FILES.includes(name) && values.has(`${name}_file`)),
    )
    if (!source) continue
    given.add(name)
    if (source.has(name) && source.has(`${name}_file`))
      unread.push(`${name}_file is not read, since ${name} is given too.`)
    if (source.get(name) === REFUSED) continue
    try {
      const text = await textFor(name, source, { opens, passphrase })
      if (text !== undefined) settings[name] = parsers[name](text)
    } catch (error) {
      if (!(error instanceof StarlatchError)) throw error
      const fault = `${name}: ${error.message}`
      faults.push(fault)
      if (error.code === 'KEY_LOCKED') locks.push(fault)
    }
  }
  return { settings, given, faults, locks, unread }
}
