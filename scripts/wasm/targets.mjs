// The Rust workspaces, and how each becomes Wasm.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { toolchain } from './cargo.mjs'
import { shakeSpec } from './shake.mjs'

const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

// The contract host runs no later Wasm proposals than these.
const WASM_OPT = ['-Oz', '--mvp-features', '--enable-mutable-globals', '--enable-sign-ext']

// Values may nest 500 deep in XDR, which the default stack of 1 MiB cannot decode.
const HOST_STACK_BYTES = 8 * 1024 * 1024

/** `files` is what is committed. `unshaken` is the same code with its whole spec. */
const contractsIn = (path, { shakes }) => ({
  root: at(path),
  triple: 'wasm32v1-none',
  std: 'core,alloc',
  build() {
    const { compiler, build } = toolchain(this.triple, this.std)
    const variables = { SOROBAN_SDK_BUILD_SYSTEM_SUPPORTS_SPEC_SHAKING_V2: '1' }
    const out = build(this.root, { variables })
    const files = new Map()
    const unshaken = new Map()
    for (const built of readdirSync(out).sort()) {
      if (!built.endsWith('.wasm')) continue
      const name = built.replaceAll('_', '-')
      const small = shrink(join(out, built))
      unshaken.set(name, small)
      files.set(name, shakes ? shakeSpec(small, readFileSync(join(out, built))) : small)
    }
    return { compiler, files, unshaken }
  },
})

export const targets = {
  contracts: contractsIn('contracts', { shakes: true }),
  'account-0.7': contractsIn('tests/account-0.7', { shakes: false }),
  host: {
    root: at('packages/localnet/host'),
    triple: 'wasm32-unknown-unknown',
    std: 'std,panic_abort',
    build() {
      const { compiler, build } = toolchain(this.triple, this.std)
      const out = build(this.root, { rustflags: [`-Clink-arg=-zstack-size=${HOST_STACK_BYTES}`] })
      const wasm = readFileSync(join(out, 'starlatch_host.wasm'))
      return { compiler, files: new Map([['host.wasm', wasm]]) }
    },
  },
}

function shrink(path) {
  const wasmOpt = at('node_modules/binaryen/bin/wasm-opt')
  execFileSync(process.execPath, [wasmOpt, path, ...WASM_OPT, '-o', `${path}.small`])
  return readFileSync(`${path}.small`)
}
