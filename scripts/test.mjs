// Runs the Vitest and Playwright suites, and closes with one count for both.
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ensureBrowser, NO_BROWSER } from './setup/browser.mjs'
import { buildPkcs11 } from './setup/pkcs11.mjs'
import { env, root, run } from './setup/toolchain.mjs'

const results = join(root, 'test-results')
const report = (name) =>
  existsSync(join(results, name)) ? JSON.parse(readFileSync(join(results, name), 'utf8')) : {}

/** With filters, runs only the Vitest files that match. */
export function test(filters) {
  if (process.env.STARLATCH_TEST_PKCS11) buildPkcs11()
  rmSync(results, { recursive: true, force: true })
  const reporters = [
    '--reporter=default',
    '--reporter=json',
    '--outputFile=test-results/vitest.json',
  ]
  let ok = run('vitest', ['run', ...reporters, ...filters])
  if (filters.length === 0) {
    const browser = ensureBrowser()
    if (browser) {
      ok =
        run('playwright', ['test', '--config=e2e'], {
          env: { ...env, STARLATCH_CHROMIUM: browser },
        }) && ok
    } else {
      console.error(`\nThe browser tests DID NOT RUN.\n${NO_BROWSER}\n`)
      ok &&= !process.env.CI
    }
  }
  const { numPassedTests = 0, numFailedTests = 0 } = report('vitest.json')
  const { expected = 0, unexpected = 0 } = report('playwright.json').stats ?? {}
  console.log(`\n${numPassedTests + expected} passed, ${numFailedTests + unexpected} failed`)
  return ok
}
