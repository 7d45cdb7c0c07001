// Takes out of a contract's spec what the contract does not use. Code pays rent by the byte, and the
// Rust SDK lists every type of every crate that is linked in.
import { createHash } from 'node:crypto'
import * as xdr from '@stellar/stellar-sdk/xdr'

const SPEC_SECTION = 'contractspecv0'
/** The Wasm format's magic number and version. */
const HEADER_BYTES = 8

/** An unsigned LEB128 number, and where it ends. */
function readSize(bytes, start) {
  let size = 0
  for (let at = start; ; at++) {
    size += (bytes[at] & 0x7f) * 2 ** (7 * (at - start))
    if (bytes[at] < 0x80) return { size, end: at + 1 }
  }
}

const sizeBytes = (size) => (size < 0x80 ? [size] : [(size & 0x7f) | 0x80, ...sizeBytes(size >> 7)])

/** Each section whole, and for the spec also its content. */
function* sectionsOf(wasm) {
  for (let start = HEADER_BYTES; start < wasm.length; ) {
    const body = readSize(wasm, start + 1)
    const end = body.end + body.size
    const name = wasm[start] === 0 ? readSize(wasm, body.end) : undefined
    const isSpec = name && wasm.toString('utf8', name.end, name.end + name.size) === SPEC_SECTION
    yield {
      bytes: wasm.subarray(start, end),
      spec: isSpec ? wasm.subarray(name.end + name.size, end) : undefined,
    }
    start = end
  }
}

function specSection(entries) {
  const name = Buffer.from([SPEC_SECTION.length, ...Buffer.from(SPEC_SECTION)])
  const body = Buffer.concat([name, ...entries.map((entry) => entry.toXdr())])
  return Buffer.concat([Buffer.from([0, ...sizeBytes(body.length)]), body])
}

/** The SDK leaves this in the data of a contract whose code uses the entry. */
const markerOf = (entry) =>
  Buffer.concat([
    Buffer.from('SpEcV1'),
    createHash('sha256').update(entry.toXdr()).digest().subarray(0, 8),
  ])

/** The names of the types that a part of an entry's JSON refers to. */
function typesNamedIn(json) {
  if (typeof json !== 'object' || json === null) return []
  return json.udt ? [json.udt.name] : Object.values(json).flatMap(typesNamedIn)
}

/** What a caller can meet: functions, the events and errors that the code has, and the types that those name. */
function usedEntries(entries, marked) {
  const isMarked = (entry) => marked.includes(markerOf(entry))
  const kindOf = (entry) => Object.keys(entry.toJson())[0]
  const nameOf = (entry) => entry.value.name.toString()
  const isRoot = (entry) =>
    kindOf(entry) === 'function_v0' ||
    (['event_v0', 'udt_error_enum_v0'].includes(kindOf(entry)) && isMarked(entry))
  // Crates can have types of one name. The marker tells which of them this contract means.
  const types = entries.filter((entry) => kindOf(entry).startsWith('udt_'))
  const typeNamed = (name) => {
    const namesakes = types.filter((entry) => nameOf(entry) === name)
    return namesakes.find(isMarked) ?? namesakes[0]
  }
  const used = new Set(entries.filter(isRoot))
  // A set's iteration also reaches what is added on the way.
  for (const entry of used) {
    for (const name of typesNamedIn(entry.toJson())) used.add(typeNamed(name) ?? entry)
  }
  return entries.filter((entry) => used.has(entry))
}

/** The SDK's contract client shows an error's doc as its message, so those stay. */
function withoutDocs(entry) {
  const json = entry.toJson()
  if (json.udt_error_enum_v0) {
    json.udt_error_enum_v0.doc = ''
    return xdr.ScSpecEntry.fromJson(json)
  }
  const blanked = JSON.stringify(json, (key, value) => (key === 'doc' ? '' : value))
  return xdr.ScSpecEntry.fromJson(JSON.parse(blanked))
}

/**
 * `wasm` with only the spec that it uses. `marked` is the same contract before it was optimized,
 * which still has the markers in one piece.
 */
export function shakeSpec(wasm, marked) {
  const sections = [...sectionsOf(wasm)].map(({ bytes, spec }) => {
    if (!spec) return bytes
    const used = usedEntries(xdr.decodeStream(xdr.ScSpecEntry, spec), marked)
    const distinct = new Map(used.map(withoutDocs).map((entry) => [entry.toXdr('hex'), entry]))
    return specSection([...distinct.values()])
  })
  return Buffer.concat([wasm.subarray(0, HEADER_BYTES), ...sections])
}
