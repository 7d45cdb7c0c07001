// Finds a Chromium for the browser tests, or installs one.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { node, root, run } from './toolchain.mjs'

export const NO_BROWSER = `The browser tests need Chromium. None was found, and none could be installed. Do one of these:
  sudo apt-get install chromium
  npx playwright install chromium
  set STARLATCH_CHROMIUM to the path of a Chrome or Chromium`

function find() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((dir) =>
      ['chromium', 'google-chrome', 'chromium-browser'].map((name) => join(dir, name)),
    )
  const elsewhere = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ]
  const playwrights = () =>
    spawnSync(node, ['-p', 'require("@playwright/test").chromium.executablePath()'], {
      cwd: root,
      encoding: 'utf8',
    }).stdout.trim()
  return [...onPath, ...elsewhere].find(existsSync) ?? [playwrights()].find(existsSync)
}

export function ensureBrowser() {
  const chosen = process.env.STARLATCH_CHROMIUM
  if (chosen) return existsSync(chosen) ? chosen : undefined
  const found = find()
  if (found) return found
  console.error('Installing Chromium for the browser tests…')
  const apt = (...args) =>
    run('apt-get', ['-qq', ...args], {
      quiet: true,
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    })
  const byApt =
    process.getuid?.() === 0 &&
    apt('update') &&
    apt('install', '-y', '--no-install-recommends', 'chromium')
  if (!byApt) run('playwright', ['install', 'chromium'], { quiet: true, timeout: 300_000 })
  return find()
}
