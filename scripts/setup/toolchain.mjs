// Provides pnpm, and a newer Node if this one is too old, under `.toolchain`. It runs on Node 20.
import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { once } from './stamp.mjs'

export const root = fileURLToPath(new URL('../..', import.meta.url))
const folder = join(root, '.toolchain')

const [major, minor] = process.versions.node.split('.').map(Number)
/** The range that the build tools support. */
const isSupported = (major === 22 && minor >= 18) || (major === 24 && minor >= 11) || major >= 26
const isNewEnough = isSupported && !process.execPath.startsWith(folder)
const packages = { pnpm: '12.30.1', ...(!isNewEnough && { node: '24.21.0' }) }

const windows = process.platform === 'win32'
export const node = isNewEnough
  ? process.execPath
  : join(folder, 'node_modules/node/bin', windows ? 'node.exe' : 'node')

const bins = [dirname(node), join(root, 'node_modules/.bin'), join(folder, 'node_modules/.bin')]
export const env = { ...process.env, PATH: [...bins, process.env.PATH].join(delimiter) }

/** Runs a command, and says whether it succeeded. Set-up talks on stderr: stdout is the program's. */
export function run(command, args, { quiet = false, ...options } = {}) {
  const stdio = ['ignore', quiet ? 2 : 1, 2]
  return (
    spawnSync(command, args, { cwd: root, env, stdio, shell: windows, ...options }).status === 0
  )
}

export function fail(message) {
  console.error(message)
  process.exit(1)
}

export function ensureToolchain() {
  once(join(folder, 'node_modules/.stamp'), JSON.stringify(packages), () => {
    console.error(`Fetching ${Object.keys(packages).join(' and ')} into .toolchain…`)
    mkdirSync(folder, { recursive: true })
    const allowScripts = { pnpm: true, node: true }
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ private: true, dependencies: packages, allowScripts }),
    )
    const flags = [
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
      '--ignore-scripts=false',
      // An outer npm hands its own flags down through the environment.
      '--dry-run=false',
      '--global=false',
      `--prefix=${folder}`,
    ]
    if (run('npm', ['install', ...flags], { cwd: folder, env: process.env, quiet: true })) return
    fail(
      isNewEnough
        ? 'npm could not fetch pnpm. Check the network, and try again.'
        : `Starlatch needs Node 22.18 or later. This is ${process.versions.node}, and npm could not fetch another. ` +
            'Get one from https://nodejs.org, and try again.',
    )
  })
}

export function ensureNode() {
  if (!isNewEnough) ensureToolchain()
}
