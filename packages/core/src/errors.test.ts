import { expect, test } from 'vitest'
import { generateSecret } from './account/ed25519-signer.ts'
import { quote } from './errors.ts'

test('quoted text stays on one line and cannot change direction', () => {
  expect(quote('a\r\nb\u202e"c')).toBe('"a\\u{d}\\u{a}b\\u{202e}\\"c"')
})

test('quoted text is cut short', () => {
  expect(quote('x'.repeat(1e6))).toHaveLength(83)
})

test.each([0, 30, 79])('a secret key at position %i is never quoted', (position) => {
  const secret = generateSecret()
  expect(quote(`${' '.repeat(position)}${secret}`)).not.toContain(secret.slice(0, 2))
})
