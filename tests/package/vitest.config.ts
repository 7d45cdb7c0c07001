import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['tests/package/*.test.ts'],
    globalSetup: 'tests/package/pack.ts',
    // The installs mostly wait for the registry, so the other files run meanwhile.
    maxWorkers: 3,
    testTimeout: 180_000,
    hookTimeout: 480_000,
  },
})
