// A build of Starlatch 0.1.0, for the benchmarks that have it as their peer.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { root } from './child.ts'

const COMMIT = 'f74e104'

/**
 * The folder of the build. `STARLATCH_0_1_0` names one. Without it, the release is taken from git's
 * history and built, once, in a folder that git and the other tools pass over.
 */
export function firstRelease(): string {
  const given = process.env.STARLATCH_0_1_0
  if (given) return resolve(given)
  const folder = join(root, '.toolchain', 'starlatch-0.1.0')
  if (existsSync(join(folder, 'dist/.stamp'))) return folder
  console.error('Building 0.1.0…')
  mkdirSync(folder, { recursive: true })
  const input = execFileSync('git', ['archive', COMMIT], { cwd: root, maxBuffer: 1 << 28 })
  execFileSync('tar', ['-x'], { cwd: folder, input })
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] })
  return folder
}
