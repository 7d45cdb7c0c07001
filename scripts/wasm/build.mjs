// Usage: node scripts/wasm/build.mjs contracts|account-0.7|host
import { writeWasm } from './manifest.mjs'
import { targets } from './targets.mjs'

const target = targets[process.argv[2]]
if (!target) throw new Error(`Name what to build: ${Object.keys(targets).join(' or ')}.`)
const { compiler, files } = target.build()
writeWasm(target.root, compiler, files)
