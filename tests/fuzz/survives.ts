import * as fc from 'fast-check'
import { expect } from 'vitest'
import { byteEdit, codeOf, editBytes, editField, editText, fuzzLength } from '#support'

/** Now and then there is no change, to show that the input is good to begin with. */
export const edits = fc.oneof(
  { arbitrary: fc.constant([]), weight: 1 },
  { arbitrary: fc.array(byteEdit, { minLength: 1, maxLength: 3 }), weight: 15 },
)

export const textsNear = (...valid) =>
  fc
    .tuple(fc.constantFrom(...valid), edits)
    .map(([text, changes]) => changes.reduce(editText, text))

export const bytesNear = (valid) =>
  edits.map((changes) => Uint8Array.from(changes.reduce(editBytes, valid)))

/** In base64: with changed bytes, or with a changed field and so still well-formed. */
export const xdrNear = (type, valid) =>
  fc
    .oneof(
      bytesNear(Buffer.from(valid, 'base64')),
      byteEdit.map((edit) => {
        try {
          return type
            .fromXdrObject(editField(type.fromXdr(valid, 'base64').toXdrObject(), edit))
            .toXdr()
        } catch {
          return undefined
        }
      }),
    )
    .filter(Boolean)
    .map((bytes) => Buffer.from(bytes).toString('base64'))

/**
 * Each input is taken or refused with a code: any other error fails the test. `cost` divides the
 * number of runs. Returns the codes that came up, with `OK` for success.
 */
export async function outcomesOf(inputs, parse, cost = 1) {
  const outcomes = new Set()
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      outcomes.add(await codeOf(() => parse(input)))
    }),
    { seed: 8, ...fuzzLength(cost) },
  )
  return [...outcomes]
}

/** Both must come up, or the inputs never got past the first check. */
export async function expectTakenOrRefused(inputs, parse, cost?) {
  const outcomes = await outcomesOf(inputs, parse, cost)
  expect(outcomes).toContain('OK')
  expect(outcomes.length).toBeGreaterThan(1)
}
