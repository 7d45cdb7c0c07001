// The settings that hold keys, any of which may be encrypted.
import { ENCRYPTED_BLOCK, isEncrypted } from '../files/age.ts'
import { readKeyText, unlocked } from '../files/key-text.ts'
import type { PassphraseSource } from '../files/passphrase.ts'
import { fileLabel } from '../files/read-text.ts'

/** A setting's text, or that of one of its files, with what a message or a prompt calls it. */
export interface KeyText {
  readonly text: string
  readonly label: string
}

/** The texts of a setting's files, in their order. */
export const keyTextsIn = (paths: readonly string[]): Promise<KeyText[]> =>
  Promise.all(
    paths.map(async (path) => ({ text: await readKeyText(path), label: fileLabel(path) })),
  )

/** Whether opening them takes a passphrase. */
export const anyEncrypted = (texts: readonly KeyText[]): boolean =>
  texts.some(({ text }) => isEncrypted(text))

/** In a list, encrypted keys can stand among others. */
const partsOf = ({ text, label }: KeyText): KeyText[] =>
  text.split(new RegExp(`(${ENCRYPTED_BLOCK.source})`)).map((part) => ({ text: part, label }))

/** The setting's value, as if none of it had been encrypted. */
export async function plainKeys(
  texts: readonly KeyText[],
  { isList, passphrase }: { isList: boolean; passphrase: PassphraseSource },
): Promise<string> {
  const plain: string[] = []
  // One at a time, since each may ask at the terminal.
  for (const { text, label } of isList ? texts.flatMap(partsOf) : texts)
    plain.push(await unlocked(text, label, passphrase))
  return plain.join('\n').trim()
}
