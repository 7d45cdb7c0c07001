// Tokens in SoftHSM, made with the tools that docs/keys.md names, behind a module that adds faults.
import { execFileSync } from 'node:child_process'
import { createPrivateKey } from 'node:crypto'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { StrKey } from '@stellar/stellar-sdk'
import { afterAll } from 'vitest'
import { tempFolder } from '#support'

export const SOFTHSM = process.env.STARLATCH_TEST_PKCS11
export const TOKEN = 'starlatch'
export const PIN = 'pîn-of-the-tests'

const at = (path) => fileURLToPath(new URL(path, import.meta.url))

/** A SoftHSM of its own in `folder`, and its tools. */
function softhsmIn(folder) {
  const tokens = join(folder, 'tokens')
  const env = { SOFTHSM2_CONF: join(folder, 'softhsm2.conf'), DEVICE_FAULTS: folder }
  fs.mkdirSync(tokens, { recursive: true })
  fs.writeFileSync(env.SOFTHSM2_CONF, `directories.tokendir = ${tokens}\n`)
  const run = (command, ...args) =>
    execFileSync(command, args, { env: { ...process.env, ...env }, stdio: 'pipe' })
  const util = (...args) => run('softhsm2-util', ...args, '--pin', PIN)
  const login = ['--module', SOFTHSM, '--token-label', TOKEN, '--login', '--pin', PIN]
  const tool = (line) => run('pkcs11-tool', ...login, ...line.split(' '))

  function importKey(label, id, privateKey) {
    const file = join(folder, 'key.pem')
    fs.writeFileSync(file, privateKey.export({ type: 'pkcs8', format: 'pem' }))
    util('--import', file, '--token', TOKEN, '--label', label, '--id', id)
  }

  return {
    env,
    tokens,
    tool,
    importKey,
    addToken: (label) => util('--init-token', '--free', '--label', label, '--so-pin', 'officer'),
    generate: (label, id, more = '--key-type EC:edwards25519') =>
      tool(`--keypairgen --label ${label} --id ${id} ${more}`),
  }
}

/** A Stellar key as Node's own key object. */
export function keyObjectOf({ secret, keyData }) {
  const [d, x] = [StrKey.decodeEd25519SecretSeed(secret), keyData].map((bytes) =>
    Buffer.from(bytes).toString('base64url'),
  )
  return createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', d, x } })
}

/**
 * Makes a token with `signing`, which is the given key, and `sponsor`, which was born in the device.
 * Returns a function that gives a test its own copy.
 */
export function useSofthsm(signingKey) {
  const shared = fs.mkdtempSync(join(tmpdir(), 'starlatch-'))
  afterAll(() => fs.rmSync(shared, { recursive: true, force: true }))
  const module = join(shared, 'faulty-module.so')
  const headers = at('../../node_modules/pkcs11js/includes/pkcs11')
  const flags = ['-shared', '-fPIC', `-I${headers}`, `-DSOFTHSM="${SOFTHSM}"`]
  execFileSync('cc', [...flags, '-o', module, at('faulty-module.c'), '-ldl'])
  const original = softhsmIn(shared)
  original.addToken(TOKEN)
  original.importKey('signing', '01', keyObjectOf(signingKey))
  original.generate('sponsor', '02')

  return function newDevice() {
    const folder = tempFolder()
    const softhsm = softhsmIn(folder)
    const away = join(folder, 'away')
    fs.cpSync(original.tokens, softhsm.tokens, { recursive: true })
    function noted(call) {
      const file = join(folder, call)
      return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').filter(Boolean) : []
    }
    return {
      ...softhsm,
      // Each connection is a new process, which would strip the types from the same files again.
      env: { ...softhsm.env, NODE_COMPILE_CACHE: join(shared, 'cache') },
      module,
      turnOn: (fault, content = '') => fs.writeFileSync(join(folder, fault), content),
      turnOff: (fault) => fs.rmSync(join(folder, fault)),
      /** The process of each login, right or wrong. */
      logins: () => noted('logins').map(Number),
      /** The session of each signature that was begun. */
      signatures: () => noted('signatures'),
      unplug() {
        fs.renameSync(softhsm.tokens, away)
        fs.mkdirSync(softhsm.tokens)
      },
      plugIn() {
        fs.rmdirSync(softhsm.tokens)
        fs.renameSync(away, softhsm.tokens)
      },
    }
  }
}
