import { Command } from 'commander'
import { expect, test } from 'vitest'
import { testKey } from '#support'
import { forKey, grantOf, withGrantOptions } from './grant-options.ts'

async function fromFlags(line) {
  const command = withGrantOptions(new Command().exitOverride().configureOutput({ writeErr() {} }))
  return grantOf(command.parse(line.split(' '), { from: 'user' }).opts())
}

test('flags make a grant', async () => {
  expect(
    await fromFlags(
      '--name bot --expires-in 7d --limit 10 --per 1d --max-per-call 2 --to A --to B --login a.example',
    ),
  ).toEqual({
    name: 'bot',
    expiresIn: '7d',
    spend: [{ token: 'XLM', limit: '10', per: '1d', maxPerCall: '2', to: ['A', 'B'] }],
    login: ['a.example'],
  })
})

test.each([
  ['--limit 10', /Give --expires-in/],
  ['--expires-in 1d', /--limit, --login or --file/],
  ['--expires-in 1d --login a.example --per 1d', /Give the --limit too/],
  ['--expires-in 1d --limit 10 --per 1d --limit 50 --per 7d', /given twice/],
  ['--file grant.json --limit 10', /cannot be used with/],
])('%s is refused', async (line, cause) => {
  await expect(fromFlags(line)).rejects.toThrow(cause)
})

test('the key comes from the grant or from the command line, and the two must agree', () => {
  const [key, other] = [testKey().publicKey, testKey().publicKey]
  for (const grant of [forKey({}, key), forKey({ key }), forKey({ key: key.toLowerCase() }, key)])
    expect(grant).toEqual({ key })
  expect(() => forKey({})).toThrow(/public key/)
  for (const grant of [{ key: other }, { keys: [key, other] }])
    expect(() => forKey(grant, key)).toThrow(/another key/)
})
