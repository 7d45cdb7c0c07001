// Random changes to valid input, for property tests. `npm run fuzz` runs them for longer.
import * as fc from 'fast-check'

const seconds = Number(process.env.FUZZ_SECONDS)

/** How long a fuzz test goes on: 400 runs divided by their `cost`, or the time that `npm run fuzz` sets. */
export const fuzzLength = (cost = 1) =>
  seconds
    ? { numRuns: Number.MAX_SAFE_INTEGER, plugins: [fc.interruptAfterTimeLimit(seconds * 1000)] }
    : { numRuns: Math.ceil(400 / cost) }

export const byteEdit = fc.record({
  kind: fc.constantFrom('flip', 'set', 'drop', 'repeat', 'cut', 'word'),
  at: fc.nat(),
  value: fc.nat(255),
})

export function editBytes(bytes, { kind, at, value }) {
  const list = [...bytes]
  const index = at % Math.max(list.length, 1)
  const word = index & ~3
  if (kind === 'flip') list[index] ^= 1 << (value % 8)
  if (kind === 'set') list[index] = value
  if (kind === 'drop') list.splice(word, 4 * (1 + (value % 20)))
  if (kind === 'repeat') list.splice(word, 0, ...list.slice(word, word + 4 * (1 + (value % 20))))
  if (kind === 'cut') list.length = index
  if (kind === 'word')
    list.splice(
      word,
      4,
      ...[
        [0, 0, 0, value % 24],
        [0x7f, 255, 255, 255],
        [255, 255, 255, 255],
      ][value % 3],
    )
  return Buffer.from(list)
}

/** Changes one field of a decoded value, so that the result is still well-formed XDR. */
export function editField(wire, { at, value }) {
  const places = []
  const visit = (holder) => {
    for (const [name, child] of Object.entries(holder)) {
      places.push([holder, name])
      if (child && typeof child === 'object' && !(child instanceof Uint8Array)) visit(child)
    }
  }
  const root = { wire }
  visit(root)
  const [holder, name] = places[at % places.length]
  const old = holder[name]
  if (typeof old === 'number') holder[name] = [0, old + 1, value][value % 3]
  else if (typeof old === 'bigint') holder[name] = [0n, old + 1n, 2n ** 62n][value % 3]
  else if (old instanceof Uint8Array)
    holder[name] = old.map((byte, i) => (i === value % old.length ? byte ^ 32 : byte))
  else if (Array.isArray(old))
    holder[name] = [old.slice(1), old.toReversed(), [...old, ...old.slice(-1)], []][value % 4]
  else holder[name] = null
  return root.wire
}

/** What parsers of text stumble over. */
const SPLINTERS = [
  ...'"\'\\{}[],:=#.-+/% \t\r\n\0\u00a0\u202e\ufeff\u212a٣😀',
  ...[
    '\ud800',
    '0',
    '1e999',
    '9'.repeat(70),
    'null',
    'true',
    '[]',
    '{}',
    '__proto__',
    'toString',
    '['.repeat(3000),
  ],
]

export function editText(text, { kind, at, value }) {
  const index = at % (text.length + 1)
  const [before, after] = [text.slice(0, index), text.slice(index)]
  const splinter = SPLINTERS[value % SPLINTERS.length]
  if (kind === 'flip')
    return before + String.fromCharCode(after.charCodeAt(0) ^ (1 << (value % 8))) + after.slice(1)
  if (kind === 'set') return before + splinter + after
  if (kind === 'drop') return before + after.slice(1 + (value % 12))
  if (kind === 'repeat') return before + after.slice(0, 1 + (value % 40)) + after
  if (kind === 'cut') return before
  return before + after.replace(/"[^"]*"|\w+/, () => splinter)
}
