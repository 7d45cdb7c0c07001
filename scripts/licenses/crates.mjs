// Finds the crates that are compiled into a workspace's Wasm, and their licence files.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const LICENSE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i

function licenseTexts({ manifest_path, license_file }) {
  const folder = dirname(manifest_path)
  const names = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENSE_FILE.test(entry.name))
    .map(({ name }) => name)
  return [...new Set([...names, license_file ?? []].flat())]
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8'))
}

/** Macros, build scripts and tests run on the builder's machine, and leave no code in the Wasm. */
export function cratesIn(workspace, target) {
  const { packages, resolve, workspace_members } = JSON.parse(
    execFileSync(
      'cargo',
      ['metadata', '--quiet', '--locked', '--format-version=1', `--filter-platform=${target}`],
      { cwd: workspace, maxBuffer: 2 ** 28 },
    ),
  )
  const byId = new Map(packages.map((crate) => [crate.id, crate]))
  const depsOf = new Map(resolve.nodes.map(({ id, deps }) => [id, deps]))
  const isMacro = (id) => byId.get(id).targets.some(({ kind }) => kind.includes('proc-macro'))
  const linked = new Set(workspace_members)
  for (const id of linked) {
    for (const { pkg, dep_kinds } of depsOf.get(id)) {
      if (dep_kinds.some(({ kind }) => kind === null) && !isMacro(pkg)) linked.add(pkg)
    }
  }
  return [...linked]
    .map((id) => byId.get(id))
    .filter(({ source }) => source)
    .map((crate) => ({
      name: crate.name,
      version: crate.version,
      license: crate.license,
      texts: licenseTexts(crate),
    }))
}
