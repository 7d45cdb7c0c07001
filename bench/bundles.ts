// What a browser downloads: each set of imports, bundled by Vite with its dependencies, minified and gzipped.
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import { root } from './child.ts'
import type { Result } from './measure.ts'

async function kilobytes(code: string): Promise<number> {
  const entry = `${root}bundled.js`
  const built = await build({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'entry',
        enforce: 'pre',
        resolveId: (id) => (id === entry ? id : undefined),
        load: (id) => (id === entry ? code : undefined),
      },
    ],
    build: { write: false, rolldownOptions: { input: entry, preserveEntrySignatures: 'strict' } },
  })
  const chunks = [built].flat().flatMap((result) => ('output' in result ? result.output : []))
  return chunks.reduce(
    (sum, chunk) =>
      sum + gzipSync(chunk.type === 'chunk' ? chunk.code : chunk.source).length / 1000,
    0,
  )
}

const BUDGETS = [
  [
    'to sign only',
    70,
    "export { signEntry } from 'starlatch'; export { passkeySigner } from 'starlatch/passkey'",
  ],
  [
    'to pay',
    150,
    "export { connectAccount, createClient, pay } from 'starlatch'; export { passkeySigner } from 'starlatch/passkey'",
  ],
  [
    'the whole client',
    190,
    "export * from 'starlatch'; export * from 'starlatch/passkey'; export * from 'starlatch/webauth'",
  ],
] as const

export async function run(): Promise<Result[]> {
  const peer = await kilobytes("export * from 'smart-account-kit'")
  return Array.fromAsync(BUDGETS, async ([what, budget, code]) => {
    const size = await kilobytes(code)
    return {
      work: `Browser bundle, ${what}`,
      ours: `${size.toFixed(0)} kB`,
      peer: `${peer.toFixed(0)} kB`,
      result: `${(size / peer).toFixed(2)}× the size`,
      target: { text: `≤ ${budget} kB`, met: size <= budget },
    }
  })
}
