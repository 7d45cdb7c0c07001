// Where the passphrase of a key file comes from, and how its text is read.
import { StarlatchError, trimPasted } from '@starlatch/core'
import { askHidden } from './hidden-prompt.ts'
import { fileLabel, readText } from './read-text.ts'

const VARIABLE = 'STARLATCH_KEY_PASSPHRASE'
const FILE_VARIABLE = `${VARIABLE}_FILE`

/** Gives the passphrase that was set ahead, if there is one. Without one, the terminal is asked. */
export type PassphraseSource = () => Promise<string | undefined>

/** The error for a passphrase that is missing or wrong. */
export const locked = (why: string): StarlatchError => new StarlatchError('KEY_LOCKED', why)

/** The text of the file that `setting` names. Its path is not quoted: it may be the secret itself, by a slip. */
export async function readSecretFile(path: string, setting: string): Promise<string> {
  try {
    return await readText(path)
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    throw locked(error.message.replace(fileLabel(path), `The file that ${setting} names`))
  }
}

/** The passphrase in the environment, or in the file that the environment names. */
export const environmentPassphrase: PassphraseSource = async () => {
  const { [VARIABLE]: passphrase, [FILE_VARIABLE]: path } = process.env
  if (passphrase || !path) return passphrase
  // Standard input may carry a key, or MCP's messages.
  if (path === '-') throw locked(`${FILE_VARIABLE} must name a file, and not standard input.`)
  return readSecretFile(path, FILE_VARIABLE)
}

/**
 * The one form of a passphrase that keyboards and editors give in many: with plain spaces and in
 * NFC, as RFC 8265 has it for passwords, and with nothing unseen at its ends.
 */
function normalForm(given: string): string {
  const passphrase = trimPasted(given)
    .replace(/\p{Zs}/gu, ' ')
    .normalize('NFC')
  if (passphrase === '') throw locked('The passphrase is empty.')
  if (/[\r\n]/.test(passphrase))
    throw locked('The passphrase has several lines. It must stand alone, on one.')
  // U+FFFD stands for any bytes that were not UTF-8, so many passphrases would become one.
  if (/(?!\t)[\p{Cc}\ufffd]/u.test(passphrase))
    throw locked('The passphrase has a control character, or is not in UTF-8.')
  return passphrase
}

async function typed(questions: readonly string[], need: string): Promise<string[]> {
  const answers = await askHidden(questions)
  if (!answers)
    throw locked(
      `${need}, and there is no terminal to ask at. Set ${VARIABLE}, or name a file in ${FILE_VARIABLE}.`,
    )
  if (answers.length < questions.length) throw locked('No passphrase was given.')
  return answers
}

/** The passphrase for a new file. At a terminal it is asked for twice. */
export async function newPassphrase(): Promise<string> {
  const given = await environmentPassphrase()
  if (given !== undefined) return normalForm(given)
  const questions = ['New passphrase: ', 'The same again: ']
  const [first = '', second] = (await typed(questions, 'This needs a passphrase')).map(normalForm)
  if (first !== second) throw locked('The two passphrases differ. No file was written.')
  return first
}

/** The forms of the passphrase to try on an existing file. Most passphrases have only one. */
export async function passphrasesFor(label: string, source: PassphraseSource): Promise<string[]> {
  const given =
    (await source()) ??
    (await typed([`${label} is encrypted. Passphrase: `], `${label} is encrypted`)).join('')
  const normal = normalForm(given)
  // The `age` command takes a passphrase byte for byte, so its files may be under another form.
  const asGiven = given.replace(/[\r\n]+$/, '')
  return [...new Set([normal, asGiven, normal.normalize('NFD')])]
}
