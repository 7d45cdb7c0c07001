import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { codeOf, tempFolder } from '#support'
import { devKeys } from './dev-keys.ts'

test('a keys.json is read again, unless it has grown far past what was written', async () => {
  const folder = tempFolder()
  expect(devKeys(folder)).toEqual(devKeys(folder))
  appendFileSync(join(folder, 'keys.json'), ' '.repeat(100_000))
  expect(await codeOf(() => devKeys(folder))).toBe('DATA_UNREADABLE')
})
