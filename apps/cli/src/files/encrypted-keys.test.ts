import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { armor, Encrypter, generateIdentity, identityToRecipient } from 'age-encryption'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { BIN, cli, freePort, mcpClient, tempFolder, testKey } from '#support'
import { signerOf } from '../command.ts'
import { loadServerConfig, loadSettings } from '../server/config.ts'
import { readSettings } from '../server/read-settings.ts'
import { readKeyFile, writeEncryptedKeyFile } from './key-file.ts'
import { newPassphrase } from './passphrase.ts'

const PASSPHRASE = 'crème brûlée #7'
const { secret, publicKey } = testKey()

/** An age file that is quick to open. */
function binary(text = secret, passphrase = PASSPHRASE) {
  const encrypter = new Encrypter()
  encrypter.setPassphrase(passphrase)
  encrypter.setScryptWorkFactor(2)
  return encrypter.encrypt(text)
}
const encrypted = async (...args) => armor.encode(await binary(...args))
const bytes = await binary()
const text = armor.encode(bytes)
const utf16 = (content) => Buffer.from(`\ufeff${content}`, 'utf16le')

function saved(content, name = 'owner.key', folder = tempFolder()) {
  writeFileSync(join(folder, name), content, { mode: 0o600 })
  return join(folder, name)
}

function setEnv(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`STARLATCH_${name}`, value)
}
afterEach(() => vi.unstubAllEnvs())

const outcomeOf = (promise) =>
  promise.then(
    (signer) => signer.publicKey,
    ({ code, message }) => `${code}: ${message}`,
  )

function opened(content, variables = { KEY_PASSPHRASE: PASSPHRASE }) {
  setEnv(variables)
  return outcomeOf(readKeyFile(saved(content)))
}

describe('an encrypted key file', () => {
  test.each([
    ['armored', text],
    ['binary', bytes],
    ['with a byte order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', utf16(text)],
    ['indented, with blank lines', text.replaceAll('\n', ' \n\n  ')],
    ['on one line', text.replaceAll('\n', ' ')],
    ['as a JSON string', JSON.stringify(text)],
    ['in a Markdown fence', `\`\`\`\n${text}\`\`\`\n`],
  ])('opens %s', async (_how, content) => {
    expect(await opened(content)).toBe(publicKey)
  })

  const withHeader = (from, to) =>
    armor.encode(Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1'))
  const toRecipient = async () => {
    const encrypter = new Encrypter()
    encrypter.addRecipient(await identityToRecipient(await generateIdentity()))
    return encrypter.encrypt(secret)
  }

  test.each([
    ['its last line missing', () => text.replace(/-----END.*/, ''), /is not whole/],
    ['a character missing', () => text.replace('YWdl', 'YWd'), /changed or cut short/],
    ['another kind of header', () => withHeader('/v1', '/v9'), /changed or cut short/],
    ['other words', () => `My key:\n${text}`, /one encrypted key alone/],
    ['a second key', () => text + text, /one encrypted key alone/],
    ['a huge header', () => withHeader('->', `${'-> a\n\n'.repeat(20_000)}->`), /too large/],
    ['a work factor of 19', () => withHeader(' 2\n', ' 19\n'), /work factor above 18/],
    ['a work factor of 99', () => withHeader(' 2\n', ' 99\n'), /work factor above 18/],
    ['a recipient', toRecipient, /not under a passphrase/],
  ])('with %s is refused before a passphrase is sought', async (_what, content, cause) => {
    const outcome = await opened(await content(), {})
    expect(outcome).toMatch(/^INVALID_KEY: .*owner\.key/)
    expect(outcome).toMatch(cause)
  })

  test('with a changed byte is called damaged, and one with no key inside is refused', async () => {
    expect(await opened(bytes.with(-1, bytes.at(-1) ^ 1))).toMatch(/^INVALID_KEY: .* been changed/)
    expect(await opened(await binary(publicKey))).toMatch(/^INVALID_KEY: .* a public key/)
  })

  test('can be the value of STARLATCH_SECRET', async () => {
    setEnv({ SECRET: text, KEY_PASSPHRASE: PASSPHRASE })
    expect(await outcomeOf(signerOf({}))).toBe(publicKey)
  })

  test('is never written over another file, nor without a passphrase', async () => {
    const taken = saved(secret)
    expect(await outcomeOf(writeEncryptedKeyFile(taken, secret))).toMatch(/exists already/)
    const path = join(tempFolder(), 'new.key')
    expect(await outcomeOf(writeEncryptedKeyFile(path, secret))).toMatch(
      /^KEY_LOCKED: .*no terminal/,
    )
    expect([readFileSync(taken, 'utf8'), existsSync(path)]).toEqual([secret, false])
  })
})

describe('a passphrase', () => {
  test.each([
    ['a newline', `${PASSPHRASE}\n`],
    ['a byte order mark and CRLF', `\ufeff${PASSPHRASE}\r\n`],
    ['the space that "echo" leaves on Windows', `${PASSPHRASE} \r\n`],
    ['UTF-16', utf16(`${PASSPHRASE}\r\n`)],
    ['decomposed accents', PASSPHRASE.normalize('NFD')],
    ['no-break spaces', PASSPHRASE.replaceAll(' ', '\u00a0')],
  ])('in a file with %s is the same one, to open and to create', async (_how, content) => {
    expect(await opened(text, { KEY_PASSPHRASE_FILE: saved(content) })).toBe(publicKey)
    expect(await newPassphrase()).toBe(PASSPHRASE)
  })

  test('opens a file that another program made under another form of it', async () => {
    expect(await opened(await binary(secret, PASSPHRASE.normalize('NFD')))).toBe(publicKey)
    expect(await opened(await binary(secret, ' a '), { KEY_PASSPHRASE: ' a ' })).toBe(publicKey)
  })

  const inFile = (content) => () => ({ KEY_PASSPHRASE_FILE: saved(content) })
  test.each([
    ['is missing', () => ({}), /no terminal.*STARLATCH_KEY_PASSPHRASE_FILE/],
    ['is wrong', () => ({ KEY_PASSPHRASE: `${PASSPHRASE}!` }), /does not open with this/],
    ['has lost its encoding', () => ({ KEY_PASSPHRASE: 'cr\ufffdme' }), /not in UTF-8/],
    ['is in Latin-1', inFile(Buffer.from(PASSPHRASE, 'latin1')), /not in UTF-8 or UTF-16/],
    ['is empty', inFile('\n'), /is empty/],
    ['has two lines', inFile(`${PASSPHRASE}\nmore`), /several lines/],
    ['is given as the path', () => ({ KEY_PASSPHRASE_FILE: PASSPHRASE }), /does not exist/],
    ['is to come from standard input', () => ({ KEY_PASSPHRASE_FILE: '-' }), /must name a file/],
  ])('that %s is refused by name, and not quoted', async (_what, variables, cause) => {
    const outcome = await opened(text, variables())
    expect(outcome).toMatch(/^KEY_LOCKED: /)
    expect(outcome).toMatch(cause)
    expect(outcome).not.toContain('brûlée')
  })
})

describe("the server's settings", () => {
  const others = [testKey(), testKey(), testKey()]

  async function settingsFile(more = '') {
    const folder = tempFolder()
    saved(text, 'signing.key', folder)
    saved(await binary(others[0].secret), 'sponsor.key', folder)
    saved(`${others[1].secret}\n${await encrypted(others[2].secret)}`, 'older.txt', folder)
    saved(utf16(`${PASSPHRASE}\r\n`), 'passphrase.txt', folder)
    const settings = `
      url = "https://auth.example.com"
      rpc_url = "https://rpc.example.com"
      network = "testnet"
      database = "server.sqlite"
      signing_key_file = "signing.key"
      sponsor_key_file = "sponsor.key"
      token_keys_file = ["sponsor.key", "older.txt"]
      ${more}`
    return saved(settings, 'starlatch.toml', folder)
  }

  test('open encrypted key files, among plain ones and in their order', async () => {
    const file = await settingsFile('key_passphrase_file = "passphrase.txt"')
    const { options } = await loadServerConfig(file)
    const keys = [options.signingKey, options.relayer.sponsorKey, ...options.tokenKeys]
    expect(keys.map((key) => key.publicKey)).toEqual([
      publicKey,
      others[0].publicKey,
      ...others.map((key) => key.publicKey),
    ])
  })

  test('open an encrypted key in a variable', async () => {
    const env = { STARLATCH_SIGNING_KEY: text, STARLATCH_KEY_PASSPHRASE: PASSPHRASE }
    expect((await readSettings(undefined, env)).settings.signing_key.publicKey).toBe(publicKey)
  })

  test.each([
    ['no passphrase', '', {}, /^KEY_LOCKED: .*3 faults.*signing\.key" is encrypted/s],
    ['a wrong one', '', { KEY_PASSPHRASE: 'x' }, /^KEY_LOCKED: .*does not open with this/s],
    ['no such file', 'key_passphrase_file = "brûlée"', {}, /^KEY_LOCKED: .*names does not exist/s],
    ['one among them', `key_passphrase = "${PASSPHRASE}"`, {}, /^INVALID_CONFIG: .*is a secret/s],
  ])('are refused with %s', async (_what, more, variables, cause) => {
    setEnv(variables)
    const outcome = await outcomeOf(loadServerConfig(await settingsFile(more)))
    expect(outcome).toMatch(cause)
    expect(outcome).not.toContain('brûlée')
  })

  test('need no passphrase for a command that needs no key', async () => {
    const file = await settingsFile()
    expect((await loadSettings(file, ['database'])).database).toMatch(/server\.sqlite$/)
    expect(await outcomeOf(loadSettings(file, ['sponsor_key']))).toMatch(/^KEY_LOCKED: .*a fault/)
  })
})

describe('the command', () => {
  const env = { STARLATCH_KEY_PASSPHRASE: PASSPHRASE }

  test('imports a key into an age file, at the full work factor', async () => {
    const path = join(tempFolder(), 'owner.key')
    const result = await cli(['keys', 'import', path, '--encrypt'], { env, input: text })
    expect(result).toEqual({ code: 0, stdout: `${publicKey}\n`, stderr: '' })
    const file = armor.decode(readFileSync(path, 'utf8'))
    expect(Buffer.from(file).toString('latin1')).toMatch(/^-> scrypt \S+ 18$/m)
    expect(statSync(path).mode & 0o777).toBe(0o600)
  })

  test("serves MCP with an encrypted key, and leaves MCP's streams alone", async () => {
    const account = 'CAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABSC4'
    const url = `http://127.0.0.1:${await freePort()}`
    const args = [BIN, 'mcp', '--key', saved(text), '--account', account, '--url', url]
    const withState = { ...env, STARLATCH_STATE: tempFolder() }
    const transport = new StdioClientTransport({ command: process.execPath, args, env: withState })
    await expect(mcpClient(transport)).resolves.toBeTypeOf('function')
  })
})

// util-linux's `script` gives a command a terminal. The BSD one takes other arguments.
describe.runIf(process.platform === 'linux')('at a terminal', () => {
  /** Types each answer when its prompt shows, and returns all that was on the screen. */
  async function atTerminal(line, cwd, answers) {
    const command = `"${process.execPath}" "${BIN}" ${line}`
    const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
      cwd,
      env: { PATH: process.env.PATH },
    })
    onTestFinished(() => void child.kill('SIGKILL'))
    let screen = ''
    child.stdout.setEncoding('utf8').on('data', (chunk) => {
      screen += chunk
      if (/(passphrase|again): $/i.test(screen)) child.stdin.write(answers.shift() ?? '\x04')
    })
    const [code] = await once(child, 'close')
    return { code, screen }
  }

  test('a new passphrase is asked for twice, can be corrected, and is never shown', async () => {
    const cwd = tempFolder()
    const typed = [`${PASSPHRASE}x\x7f\r`, `${PASSPHRASE.normalize('NFD')}\r`]
    const { code, screen } = await atTerminal('keys new --encrypt owner.key', cwd, typed)
    const address = await opened(readFileSync(join(cwd, 'owner.key')))
    expect([code, screen]).toEqual([0, `New passphrase: \r\nThe same again: \r\n${address}\r\n`])
  })

  test('no file is made after two that differ, or after Ctrl-C', async () => {
    const cwd = tempFolder()
    saved(text, 'old.key', cwd)
    // The old file's passphrase comes first, though that file is on standard input.
    const typed = [`${PASSPHRASE}\r`, 'one\r', 'two\r']
    const differing = await atTerminal('keys import --encrypt new.key <old.key', cwd, typed)
    expect(differing.screen).toMatch(/^Standard input is encrypted.*KEY_LOCKED: The two .* differ/s)
    const cancelled = await atTerminal('keys new --encrypt new.key', cwd, ['on\x03'])
    expect(cancelled.screen).toMatch(/KEY_LOCKED: No passphrase was given/)
    expect([differing.code, cancelled.code, existsSync(join(cwd, 'new.key'))]).toEqual([
      1,
      1,
      false,
    ])
  })
})
