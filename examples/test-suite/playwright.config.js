import { defineConfig } from '@playwright/test'

export default defineConfig({
  testMatch: '*.spec.js',
  expect: { timeout: 20_000 },
  use: { launchOptions: { executablePath: process.env.STARLATCH_CHROMIUM } },
})
