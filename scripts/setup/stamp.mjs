// Skips a step whose inputs have not changed since it last succeeded.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** The stamp lies among the step's outputs, so deleting them brings the step back. */
export function once(stamp, inputs, step) {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return
  rmSync(stamp, { force: true })
  step()
  writeFileSync(stamp, inputs)
}

const SKIPPED = /^(\..*|node_modules|dist|target|wasm|test-results)$/

/** A hash of the files under `root` whose relative paths match. */
export function hashFiles(root, pattern) {
  const hash = createHash('sha256')
  const visit = (dir) => {
    for (const entry of readdirSync(join(root, dir), { withFileTypes: true })) {
      const path = dir + entry.name
      if (SKIPPED.test(entry.name)) continue
      if (entry.isDirectory()) visit(`${path}/`)
      else if (pattern.test(path)) hash.update(path).update(readFileSync(join(root, path)))
    }
  }
  visit('')
  return hash.digest('hex')
}
