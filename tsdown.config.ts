import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: [
    { '*': 'exports/*.ts' },
    { bin: 'apps/cli/src/bin.ts' },
    // It is started by its path and never imported, so it keeps its place among the modules.
    { 'packages/server/src/keys/device/main': 'packages/server/src/keys/device/main.ts' },
  ],
  platform: 'neutral',
  // One file for each module, so that a browser bundle takes only those that it uses.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  dts: true,
})
