import { expect, test } from './wallet.ts'

test('a person creates an account, pays, and sees the server and the chain refuse an agent', async ({
  page,
  dev,
  wallet,
}) => {
  await page.goto(dev.url)
  await expect(page.getByRole('heading', { level: 1 })).toBeFocused()
  await wallet.check('welcome')
  await wallet.create()
  const payee = await dev.newPayee()
  await wallet.send(` ${payee.toLowerCase()} `, '12.5')
  await expect(wallet.dialog).toContainText(payee)
  await expect(wallet.dialog).toContainText(/Network fee: about [\d.]+ XLM\. This site pays it/)
  await wallet.check('review')
  await wallet.approve('12.5 XLM')
  await expect(wallet.card('Balances')).toContainText('9,987.5 XLM')
  await wallet.check('home')

  await wallet.open('Agents')
  await expect(page.getByText('No agent can use this account')).toBeVisible()
  await wallet.press('Run the demo agent')
  await wallet.approve('up to 10 XLM a day')
  await expect(page.getByRole('log').getByRole('listitem')).toHaveText([
    /Purchase 1.*4 XLM.*Paid.*Andromeda/,
    /Purchase 2.*Paid/,
    /Purchase 3.*Refused.*LIMIT_EXCEEDED/,
    /through the server.*Refused.*LIMIT_EXCEEDED/,
    /straight to the chain.*Refused.*LIMIT_EXCEEDED/,
    /asks you/,
  ])
  await expect(page.getByText('2 XLM left', { exact: true })).toBeVisible()
  await wallet.check('agents')

  await wallet.open('Open its link')
  await expect(wallet.card('Your agent “Demo agent”')).toContainText('/demo/report')
  await wallet.press('Allow once')
  await wallet.approve('up to 4 XLM')
  await wallet.open('See your agents')
  await expect(page.getByRole('log')).toContainText(/Approved.*Purchase 3.*Paid/)
  await expect(page.getByText('2 XLM left', { exact: true })).toBeVisible()
  await expect(page.getByRole('button', { name: 'Revoke' })).toHaveCount(1)

  await wallet.open('Activity')
  await expect(page.getByText('Paid 4 XLM')).toHaveCount(3)
  await expect(page.getByRole('listitem').filter({ hasText: 'Made a grant' }).last()).toContainText(
    'Demo agent',
  )
  await expect(page.getByText('Refused to pay')).toHaveCount(0)
  await wallet.press('Sign in')
  await wallet.approve(`Sign in to ${dev.homeDomain}`)
  await expect(page.getByText('Refused to pay 4 XLM')).toBeVisible()
  await wallet.check('activity')
})

test("a passkey's token opens a guarded route", async ({ page, dev, wallet }) => {
  const address = await wallet.create()
  expect((await fetch(`${dev.url}/v1/me`)).status).toBe(401)
  await wallet.open('Security')
  await wallet.press('Sign in')
  const request = page.waitForRequest('**/v1/me')
  await wallet.approve('moves no money')
  const { authorization } = (await request).headers()
  expect(
    await (await fetch(`${dev.url}/v1/me`, { headers: { authorization } })).json(),
  ).toMatchObject({ sub: address, role: 'admin' })
  await expect(wallet.card('This site')).toContainText('with the role admin')
})

test('the account comes back after a reload, and from the passkey alone', async ({
  page,
  wallet,
}) => {
  const address = await wallet.create()
  await page.reload()
  await expect(page.getByTestId('address')).toHaveText(address)
  await page.evaluate(() => localStorage.clear())
  await page.reload()
  await wallet.press('Open with a passkey')
  await expect(page.getByTestId('address')).toHaveText(address)
})

test('a remembered account from a newer release is refused, and the passkey still opens it', async ({
  page,
  wallet,
}) => {
  const address = await wallet.create()
  await page.evaluate(() => {
    const slot = Object.keys(localStorage).find((name) => name.startsWith('starlatch:account:'))
    localStorage[slot] = JSON.stringify({ ...JSON.parse(localStorage[slot]), version: 2 })
  })
  await page.reload()
  await expect(page.getByText('from a newer Starlatch')).toBeVisible()
  await wallet.press('Open with a passkey')
  await expect(page.getByTestId('address')).toHaveText(address)
})

test('a second passkey gets in when the first is lost, and removes it', async ({
  page,
  dev,
  wallet,
  passkeys,
  addSecurityKey,
}) => {
  const address = await wallet.create()
  await wallet.open('Security')
  await expect(wallet.card('Security check')).toContainText('Note:')
  await wallet.press('Add a backup passkey')
  await wallet.approve('another device')
  await expect(page.getByRole('alert')).toContainText('PASSKEY_EXISTS')

  const backup = await addSecurityKey()
  await passkeys.setPresent(false)
  await wallet.press('Add a backup passkey')
  await wallet.approve('another device')
  await expect(wallet.dialog).toContainText('full control')
  await Promise.all([passkeys.setPresent(true), backup.setPresent(false)])
  await wallet.approve('full control')
  const owners = wallet.card('Passkeys and owners').getByRole('listitem')
  await expect(owners).toHaveCount(2)
  await wallet.check('security')

  await Promise.all([passkeys.lose(), backup.setPresent(true)])
  await wallet.press('Lock')
  await wallet.press('Open with a passkey')
  await wallet.press('Remove', owners.filter({ hasNotText: 'In use' }))
  await wallet.approve('Remove')
  await expect(owners).toHaveText([/backup passkey.*In use$/])
  await wallet.open('Wallet')
  await expect(page.getByTestId('address')).toHaveText(address)
  await wallet.send(await dev.newPayee(), '1')
  await wallet.approve('1 XLM')
  await expect(wallet.card('Balances')).toContainText('9,999 XLM')
})
