import { startNode } from './child.ts'
import { inTurns, type Result, within } from './measure.ts'

const untilReady =
  (...args: string[]) =>
  async () => {
    const started = performance.now()
    const { stop } = await startNode(args)
    const ms = performance.now() - started
    await stop()
    return ms
  }

const script = (code: string) =>
  untilReady('--input-type=module', '--eval', `${code}; console.log(1)`)

export async function run(): Promise<Result[]> {
  const { chain, dev, peer } = await inTurns(9, {
    chain: script("(await import('starlatch/testing')).createLocalnet()"),
    dev: untilReady('dist/bin.js', 'dev', '--port=0', '--json'),
    peer: script("await import('@stellar/stellar-sdk')"),
  })
  return [
    within('Localnet ready, contracts deployed', { ours: chain, peer }, 2),
    within('The same with the server and the wallet', { ours: dev, peer }, undefined),
  ]
}
