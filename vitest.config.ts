import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: '#support', replacement: at('tests/support/index.ts') },
      { find: /^@starlatch\/(\w+)$/, replacement: at('packages/$1/src/index.ts') },
    ],
  },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'tests/**/*.test.ts'],
    // `.ci/run` provides what these need.
    exclude: process.env.STARLATCH_TEST_PYTHON ? [] : ['tests/python/**'],
    // Files share their modules, and so the compiled host. Each starts a chain of its own.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
})
