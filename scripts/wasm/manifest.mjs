// A manifest ties each committed Wasm file to a hash of the sources that it was built from.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

function* rustSources(root, dir = '') {
  for (const entry of readdirSync(join(root, dir), { withFileTypes: true })) {
    const path = dir ? `${dir}/${entry.name}` : entry.name
    if (entry.isDirectory()) {
      if (!['target', 'node_modules'].includes(entry.name)) yield* rustSources(root, path)
    } else if (/\.rs$|^Cargo\.(toml|lock)$/.test(entry.name)) {
      yield path
    }
  }
}

function hashSources(root) {
  const lines = [...rustSources(root)]
    .sort()
    .map((path) => `${sha256(readFileSync(join(root, path)))} ${path}\n`)
  return sha256(lines.join(''))
}

const manifestPath = (root) => join(root, 'wasm/manifest.json')

export const readManifest = (root) => JSON.parse(readFileSync(manifestPath(root), 'utf8'))

/** Writes `files`, a map of names to bytes, and their manifest into `root`/wasm. */
export function writeWasm(root, compiler, files) {
  const hashes = {}
  for (const [name, bytes] of files) {
    writeFileSync(join(root, 'wasm', name), bytes)
    hashes[name] = sha256(bytes)
  }
  const manifest = { version: 1, compiler, sources: hashSources(root), files: hashes }
  writeFileSync(manifestPath(root), `${JSON.stringify(manifest, null, 2)}\n`)
}

/** Lists what no longer matches the manifest. Needs no Rust. */
export function staleParts(root) {
  const manifest = readManifest(root)
  const present = readdirSync(join(root, 'wasm')).filter((name) => name.endsWith('.wasm'))
  const changed = [...new Set([...present, ...Object.keys(manifest.files)])].filter(
    (name) =>
      !present.includes(name) ||
      sha256(readFileSync(join(root, 'wasm', name))) !== manifest.files[name],
  )
  return hashSources(root) === manifest.sources ? changed : ['the Rust sources', ...changed]
}
