// Nothing here is timed. The inputs are so large that work which outgrows them would never end.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempFolder, testKey } from '#support'
import { loadSettings } from './config.ts'

/** Loads settings that lie beside a file named `key`. */
function load(settings, key = '') {
  const folder = tempFolder()
  writeFileSync(join(folder, 'key'), key, { mode: 0o600 })
  writeFileSync(join(folder, 'starlatch.toml'), settings)
  return loadSettings(join(folder, 'starlatch.toml'), [])
}

const refusal = (cause) => ({ code: 'INVALID_CONFIG', message: expect.stringMatching(cause) })

test('of 5,000 wrong names, the first 20 are listed', async () => {
  const names = Array.from({ length: 5000 }, (_, i) => `wrong${i} = true`)
  await expect(load(names.join('\n'))).rejects.toMatchObject(
    refusal(/has 5000 faults:(\n.*){20}\n {2}and 4980 more$/),
  )
})

test('token keys may be in 32 files, and no more', async () => {
  const listing = (count) =>
    load(`token_keys_file = "${Array(count).fill('key')}"`, testKey().secret)
  expect((await listing(32)).token_keys).toHaveLength(32)
  await expect(listing(33)).rejects.toMatchObject(refusal(/may name 32 files/))
})

test('a file of token keys that only opens braces is refused', async () => {
  await expect(load('token_keys_file = "key"', '{ '.repeat(500_000))).rejects.toMatchObject(
    refusal(/token_keys: /),
  )
})

test('a key file whose `publicKey` is an object is refused by name', async () => {
  const key = JSON.stringify({ version: 1, secret: testKey().secret, publicKey: { toString: 1 } })
  await expect(load('signing_key_file = "key"', key)).rejects.toMatchObject(refusal(/`publicKey`/))
})
