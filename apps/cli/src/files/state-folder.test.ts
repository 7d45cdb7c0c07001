import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { tempFolder } from '#support'
import { stateFolder } from './state-folder.ts'

test('a state folder that cannot be written warns once, and still remembers for the process', () => {
  const file = join(tempFolder(), 'a file')
  writeFileSync(file, '')
  const warning = vi.spyOn(console, 'error').mockImplementation(() => {})
  const memory = stateFolder(join(file, 'state'))
  memory.set('key', 'text')
  expect(memory.get('key')).toBe('text')
  memory.delete('key')
  expect([memory.get('key'), warning.mock.calls.length]).toEqual([undefined, 1])
  warning.mockRestore()
})

test('a note that is huge is not read, and is warned of', () => {
  const folder = tempFolder()
  const warning = vi.spyOn(console, 'error').mockImplementation(() => {})
  stateFolder(folder).set('key', 'text')
  expect(stateFolder(folder).get('key')).toBe('text')
  truncateSync(join(folder, 'key.json'), 100_000_000)
  expect(stateFolder(folder).get('key') === undefined).toBe(true)
  expect(warning.mock.calls).toEqual([[expect.stringContaining('TOO_LARGE')]])
  warning.mockRestore()
})
