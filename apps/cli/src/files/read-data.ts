import { StarlatchError } from '@starlatch/core'
import { fromJson } from './read-json.ts'
import { fileLabel, readText } from './read-text.ts'
import { fromToml } from './read-toml.ts'

/** JSON and TOML are told apart by the first character. */
export const isJson = (text: string): boolean => /^\s*((\/\/|\/\*).*\n\s*)*\{/.test(text)

/** A JSON or TOML object. Numbers come back as text. */
export function parseData(text: string, label: string): Record<string, unknown> {
  if (text.trim() === '') throw new StarlatchError('INVALID_INPUT', `${label} is empty.`)
  const data = isJson(text) ? fromJson(text.trimEnd(), label) : fromToml(text, label)
  return data as Record<string, unknown>
}

/** The object in a JSON or TOML file. `-` is standard input. */
export const readData = async (path: string): Promise<Record<string, unknown>> =>
  parseData(await readText(path), fileLabel(path))
