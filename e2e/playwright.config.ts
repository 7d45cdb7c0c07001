import { defineConfig } from '@playwright/test'

export default defineConfig({
  outputDir: '../test-results/e2e',
  reporter: [['list'], ['json', { outputFile: '../test-results/playwright.json' }]],
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: { executablePath: process.env.STARLATCH_CHROMIUM }, actionTimeout: 20_000 },
})
