import { expect, inject, test } from 'vitest'
import { attempt, root, tool } from './run.ts'

test.each([
  ['publint', ['run', inject('tarball'), '--strict']],
  ['attw', [inject('tarball'), '--profile=esm-only', '--no-definitely-typed', '--no-color']],
  ['knip', ['--no-progress']],
])('%s finds nothing', async (name, args) => {
  const { code, stdout, stderr } = await attempt(root, tool(name), args)
  expect(code, stdout + stderr).toBe(0)
})
