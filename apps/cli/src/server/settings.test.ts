import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempFolder } from '#support'
import { readSettings } from './read-settings.ts'

test.each([
  ['revocation_reserve', '2.5', '2.5', '2,5'],
  ['revocation_reserve_per_account', '1', '1', '-1'],
  ['max_revocation_fee', '0.25', '0.25', '0.00000001'],
  ['max_in_flight', '1', 1, '0'],
  ['max_in_flight_per_caller', '16', 16, '1.5'],
  ['keep_audit_log', '365d', '365d', 'ever'],
  ['keep_activity', '90d', '90d', '-1d'],
  ['keep_refusals', '12h', '12h', 'd'],
])('%s takes %s', async (name, good, value, bad) => {
  const read = (text) => readSettings(undefined, { [`STARLATCH_${name.toUpperCase()}`]: text })
  expect(await read(good)).toMatchObject({ settings: { [name]: value }, faults: [] })
  expect((await read(bad)).faults).toEqual([expect.stringMatching(`^${name}: `)])
})

test('approve_module is relative to the settings file', async () => {
  const folder = tempFolder()
  writeFileSync(join(folder, 'starlatch.toml'), 'approve_module = "approve.mjs"')
  const { settings } = await readSettings(join(folder, 'starlatch.toml'), {})
  expect(settings.approve_module).toBe(join(folder, 'approve.mjs'))
})
