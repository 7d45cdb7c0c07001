// A browser test of examples/dapp-frontend. Each test gets a new chain and a virtual authenticator.
// Run: npx playwright test --config examples/test-suite
import { fileURLToPath } from 'node:url'
import { fundedKey, testKey } from 'starlatch/testing'
import { test as base, expect } from 'starlatch/testing/playwright'
import { createServer } from 'vite'

const test = base.extend({
  async baseURL({ localnet }, use) {
    const vite = await createServer({
      root: fileURLToPath(new URL('../dapp-frontend', import.meta.url)),
      define: { 'import.meta.env.VITE_STARLATCH_URL': JSON.stringify(localnet.url) },
      server: { port: 0 },
    })
    await use((await vite.listen()).resolvedUrls.local[0])
    await vite.close()
  },
})

test('a visitor creates an account, pays and grants', async ({ page, localnet, passkeys }) => {
  const press = (name) => page.getByRole('button', { name }).click()
  async function pay(amount) {
    await page.getByLabel('to', { exact: true }).fill(fundedKey(localnet).publicKey)
    await page.getByLabel('amount').fill(amount)
    await press('Pay XLM')
  }

  await page.goto('/')
  await press('Create an account')
  await press('Get test XLM')
  await expect(page.getByText('10000 XLM')).toBeVisible()
  expect(await passkeys.count()).toBe(1)

  await pay('6.5')
  await expect(page.getByText('9993.5 XLM')).toBeVisible()

  await page.getByLabel('key').fill(testKey().publicKey)
  await press('Grant 10 XLM a day')
  await expect(page.getByText('up to 10 XLM a day')).toBeVisible()

  await passkeys.setCancelling(true)
  await pay('1')
  await expect(page.getByRole('alert')).toContainText('cancelled')
})
