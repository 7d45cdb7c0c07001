// Runs the benchmarks that are named, or all the quick ones, and prints a table. It fails if a target is missed.
import { cpus } from 'node:os'
import type { Result } from './measure.ts'

const QUICK = [
  'sep10',
  'logins',
  'passkey',
  'judge',
  'ready',
  'payment',
  'bundles',
  'round-trips',
  'calls',
]
const SLOW = [
  'flood',
  'slow-signer',
  'contract-logins',
  'server-calls',
  'fees',
  'bill',
  'growth',
  'index-traffic',
  'x402',
]

const named = process.argv.slice(2)
const stray = named.find((name) => ![...QUICK, ...SLOW].includes(name))
if (stray) {
  console.error(`There is no benchmark "${stray}". There are: ${[...QUICK, ...SLOW].join(', ')}.`)
  process.exit(2)
}

const row = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`)

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`)
row('Work', 'Starlatch', 'Peer', 'Result', 'Target')
row('---', '---', '---', '---', '---')
for (const name of named.length > 0 ? named : QUICK) {
  const { run }: { run(): Promise<Result[]> } = await import(`./${name}.ts`)
  for (const { work, ours, peer, result, target } of await run()) {
    row(work, ours, peer, result, target ? `${target.text}, ${target.met ? 'met' : 'MISSED'}` : '')
    if (target?.met === false) process.exitCode = 1
  }
}
