import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: '#support', replacement: at('tests/support/index.ts') },
      { find: '@starlatch/contracts', replacement: at('contracts/index.ts') },
      { find: /^@starlatch\/(\w+)$/, replacement: at('packages/$1/src/index.ts') },
    ],
  },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'tests/**/*.test.ts'],
    exclude: [
      // `npm run check:package` runs these, which install from the registry.
      'tests/package/**',
      // `.ci/run` provides what these need.
      ...['python', 'postgres', 'pkcs11'].flatMap((name) =>
        process.env[`STARLATCH_TEST_${name.toUpperCase()}`] ? [] : `tests/${name}/**`,
      ),
    ],
    // Files share their modules, and so the compiled host. Each starts a chain of its own.
    isolate: false,
    // Tests on timed ledgers mostly wait, which leaves room for more files than there are cores.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
})
