import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: [{ '*': 'exports/*.ts' }, { bin: 'apps/cli/src/bin.ts' }],
  platform: 'neutral',
  // One file for each module, so that a browser bundle takes only those that it uses.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  dts: true,
})
