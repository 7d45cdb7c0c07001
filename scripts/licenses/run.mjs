// Usage: node scripts/licenses/run.mjs [check]
import { readFileSync, writeFileSync } from 'node:fs'
import { targets } from '../wasm/targets.mjs'
import { cratesIn } from './crates.mjs'
import { notices } from './notices.mjs'

const page = new URL('../../THIRD-PARTY-LICENSES.md', import.meta.url)
const { contracts, host } = targets
const text = notices({
  'The contracts (`contracts/wasm`)': cratesIn(contracts.root, contracts.triple),
  'The localnet host (`packages/localnet/host/wasm`)': cratesIn(host.root, host.triple),
})

if (process.argv[2] !== 'check') {
  writeFileSync(page, text)
} else if (readFileSync(page, 'utf8') === text) {
  console.log('THIRD-PARTY-LICENSES.md matches the Cargo lockfiles.')
} else {
  console.error(
    'THIRD-PARTY-LICENSES.md does not match the Cargo lockfiles. Run "npm run licenses".',
  )
  process.exitCode = 1
}
