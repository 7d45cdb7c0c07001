// Fails if the committed Wasm is not what its sources build, or if rustfmt or clippy objects. The
// contracts are rebuilt and compared. The host and the old account are slow to build and to lint,
// and are held to their sources' hashes, which only a build that clippy has passed writes.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { toolchain } from './cargo.mjs'
import { readManifest, sha256, staleParts } from './manifest.mjs'
import { targets } from './targets.mjs'

for (const { root, triple, std } of Object.values(targets)) toolchain(triple, std).checkFormat(root)

const faults = Object.entries(targets).flatMap(([name, { root }]) =>
  staleParts(root).map((part) => `${name}: ${part} changed. Run "npm run wasm -- ${name}".`),
)

const manifest = readManifest(targets.contracts.root)
const { compiler, files, unshaken } = targets.contracts.build()
if (compiler === manifest.compiler) {
  for (const [name, bytes] of files) {
    if (sha256(bytes) !== manifest.files[name])
      faults.push(`contracts: ${name} builds differently.`)
  }
  // No build writes this folder. Its files are the same code from before specs were shaken.
  const first = join(targets.contracts.root, 'wasm/first')
  for (const name of readdirSync(first)) {
    if (!readFileSync(join(first, name)).equals(unshaken.get(name)))
      faults.push(`contracts: ${name} is released, and its sources now build something else.`)
  }
} else {
  console.warn(
    `The contracts were not compared byte for byte: they come from "${manifest.compiler}", ` +
      `and this is "${compiler}".`,
  )
}

if (faults.length > 0) {
  console.error(faults.join('\n'))
  process.exit(1)
}
console.log('The committed Wasm matches its manifests.')
