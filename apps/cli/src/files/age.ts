// Text under a passphrase, in the armored form of age: https://age-encryption.org/v1.
// The library is loaded on use, so that a command with a plain key starts no slower.
import { StarlatchError } from '@starlatch/core'
import type { Stanza } from 'age-encryption'
import { locked, type PassphraseSource, passphrasesFor } from './passphrase.ts'

/**
 * scrypt's cost, as a power of two: 256 MiB, as the `age` command writes it. No more is read, since
 * the file states its own cost, and nothing vouches for that until the work is done.
 */
const WORK_FACTOR = 18

const BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----'
const END = '-----END AGE ENCRYPTED FILE-----'

/** A key takes 600 characters. This bounds the work on a header that is all stanzas. */
const MAX_LENGTH = 1 << 16

/** Editors, YAML and environment variables indent, wrap, join and escape lines. The armor allows none of it. */
const SPACE = /[\s\u200b]|\\[nr]/g

/** Finds each encrypted file in a text that holds several keys. Base64 has no dash. */
export const ENCRYPTED_BLOCK = new RegExp(`${BEGIN}[^-]*${END}`)

/** Also true of a file that has lost a part, so that it is called damaged and not something else. */
export const isEncrypted = (text: string): boolean => /AGE ENCRYPTED FILE/i.test(text)

/** The armored form of a binary age file. */
export async function armored(file: Uint8Array): Promise<string> {
  const { armor } = await import('age-encryption')
  return armor.encode(file)
}

/** The text as an armored age file, which `age --decrypt` also opens. */
export async function encrypt(text: string, passphrase: string): Promise<string> {
  const { Encrypter } = await import('age-encryption')
  const encrypter = new Encrypter()
  encrypter.setPassphrase(passphrase)
  encrypter.setScryptWorkFactor(WORK_FACTOR)
  return armored(await encrypter.encrypt(text))
}

const unusable = (label: string, why: string) =>
  new StarlatchError('INVALID_KEY', `${label} ${why}`)

const damaged = (label: string) =>
  unusable(label, 'is encrypted, and has been changed or cut short. Restore it from a copy.')

async function unarmored(text: string, label: string): Promise<Uint8Array> {
  const { armor } = await import('age-encryption')
  const [block] = ENCRYPTED_BLOCK.exec(text) ?? []
  if (block === undefined)
    throw unusable(label, `is encrypted, and is not whole: it must go from ${BEGIN} to ${END}.`)
  if (block.length > MAX_LENGTH)
    throw unusable(label, 'is encrypted, and too large for a key file.')
  if (/[^"']/.test(text.replace(block, '').replace(SPACE, '')))
    throw unusable(label, 'must hold one encrypted key alone, with no other words or lines.')
  const base64 = block.slice(BEGIN.length, -END.length).replace(SPACE, '')
  try {
    return armor.decode([BEGIN, ...(base64.match(/.{1,64}/g) ?? []), END].join('\n'))
  } catch {
    throw damaged(label)
  }
}

/** What the header says of how the file's key is wrapped. It costs no scrypt. */
async function stanzasOf(file: Uint8Array): Promise<Stanza[]> {
  const { Decrypter } = await import('age-encryption')
  const reader = new Decrypter()
  let found: Stanza[] = []
  reader.addIdentity({
    unwrapFileKey(stanzas) {
      found = stanzas
      return null
    },
  })
  // It always fails, since this identity opens nothing.
  await reader.decryptHeader(file).catch(() => {})
  return found
}

async function assertWorthOpening(file: Uint8Array, label: string): Promise<void> {
  const [stanza] = await stanzasOf(file)
  if (!stanza) throw damaged(label)
  const [type, , workFactor] = stanza.args
  if (type !== 'scrypt')
    throw unusable(label, 'is encrypted to an age recipient, and not under a passphrase.')
  if (Number(workFactor) > WORK_FACTOR)
    throw unusable(
      label,
      `asks for a scrypt work factor above ${WORK_FACTOR}, which takes too much memory. If you trust it, open it with "age --decrypt", and pipe that to "starlatch keys import --encrypt".`,
    )
}

/** What an encrypted file holds. A passphrase is asked for only if the file can be opened by one. */
export async function decrypt(
  text: string,
  label: string,
  source: PassphraseSource,
): Promise<Uint8Array> {
  const file = await unarmored(text, label)
  await assertWorthOpening(file, label)
  const { Decrypter } = await import('age-encryption')
  const decrypter = new Decrypter()
  for (const passphrase of await passphrasesFor(label, source)) decrypter.addPassphrase(passphrase)
  // Identities are tried in order, so this one is reached only when every form has failed.
  decrypter.addIdentity({
    unwrapFileKey() {
      throw locked(`${label} does not open with this passphrase.`)
    },
  })
  return decrypter.decrypt(file).catch((error) => {
    throw error instanceof StarlatchError ? error : damaged(label)
  })
}
