// What is refused before a device is opened. tests/pkcs11 has the rest, on SoftHSM.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempFolder, testKey } from '#support'
import { loadServerConfig } from './config.ts'
import { readSettings } from './read-settings.ts'

const SERVER = `
  url = "https://auth.example.com"
  rpc_url = "https://rpc.example.com"
  network = "testnet"
  database = "server.sqlite"`
const DEVICE = 'pkcs11Module = "lib/hsm.so"\npkcs11_token = "starlatch"'
const LABEL = 'signing_key_label = "signing"'
const PIN = 'pkcs11_pin_file = "pin.txt"'

function folderWith(lines) {
  const folder = tempFolder()
  const files = {
    'starlatch.toml': [SERVER, ...lines].join('\n'),
    'pin.txt': '\ufeff007hush\r\n',
    'empty.txt': '\n',
    'two-lines.txt': '007hush\n007hush',
    'signing.key': testKey().secret,
    'kms.mjs': "export default { signingKey: { scheme: 'ed25519', keyData: new Uint8Array(32) } }",
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

test('the module and the PIN are found beside the settings file', async () => {
  const folder = folderWith([DEVICE, LABEL, PIN])
  expect(await readSettings(join(folder, 'starlatch.toml'), {})).toMatchObject({
    settings: { pkcs11_module: join(folder, 'lib/hsm.so'), pkcs11_pin: '007hush' },
    faults: [],
  })
})

test.each([
  [[LABEL], /pkcs11_module is missing.*pkcs11_token is missing.*pkcs11_pin is missing/s],
  [[DEVICE, LABEL, 'pkcs11_pin = "007hush"'], /a fault:\n.*pkcs11_pin is a secret/],
  [[DEVICE, LABEL, 'pkcs11_pin_file = "007hush"'], /pkcs11_pin_file names does not exist/],
  [[DEVICE, LABEL, 'pkcs11_pin_file = "empty.txt"'], /pkcs11_pin: It must be one line/],
  [[DEVICE, LABEL, 'pkcs11_pin_file = "two-lines.txt"'], /pkcs11_pin: It must be one line/],
  [[DEVICE, LABEL, PIN, 'pkcs11_sessions = 65'], /pkcs11_sessions: .* from 1 to 64/],
  [[DEVICE, PIN, 'signing_key_file = "signing.key"'], /No key is taken from the device/],
  [[DEVICE, LABEL, PIN, 'signing_key_file = "signing.key"'], /also given by signing_key/],
  [[DEVICE, LABEL, PIN, 'signer_module = "kms.mjs"'], /also given by signer_module/],
])('%j is refused, and no PIN is quoted', async (lines, cause) => {
  const file = join(folderWith(lines), 'starlatch.toml')
  const { message } = await loadServerConfig(file).catch((error) => error)
  expect(message).toMatch(cause)
  expect(message).not.toContain('hush')
})
