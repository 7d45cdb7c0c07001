import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, closing, freePort, fundedKey, startLocalnet, tempFolder, testKey } from '#support'
import { createProgram } from './program.ts'

const below = (command, path = []) =>
  command.commands.flatMap((child) => {
    const names = [...path, child.name()]
    return [[names.join(' '), child], ...below(child, names)]
  })
const commands = new Map(below(createProgram()))

function exampleOf(name) {
  let help = ''
  commands
    .get(name)
    .configureOutput({ writeOut: (text) => (help += text) })
    .outputHelp()
  return /^Example:\n {2}starlatch (.*)$/m.exec(help)?.[1]
}

test.each([...commands])('%s has an example of itself, and --json', (name, command) => {
  expect(exampleOf(name)).toMatch(new RegExp(`^${name}\\b`))
  expect(command.commands.length > 0 || command.options.some(({ long }) => long === '--json')).toBe(
    true,
  )
})

test('the examples work one after another, as a new user would type them', async () => {
  const cwd = tempFolder()
  const database = join(cwd, 'server.sqlite')
  const net = await closing(startLocalnet({ server: { database } }))
  const blanks = {}
  async function run(name, input?) {
    const words = exampleOf(name).replace(/ < .*/, '').split(' ')
    const { code, stdout, stderr } = await cli(
      words.map((word) => blanks[word] ?? word),
      { cwd, env: { STARLATCH_URL: net.url }, input },
    )
    expect({ name, code, stderr }).toEqual({ name, code: 0, stderr: '' })
    return stdout.trim()
  }

  const ownerKey = await run('keys new')
  expect(await run('keys show')).toBe(ownerKey)
  blanks['C…'] = await run('account create')
  blanks['G…'] = fundedKey(net).publicKey
  ;[blanks['3389e9f0…']] = /[0-9a-f]{64}/.exec(await run('pay'))
  expect(await run('account show')).toMatch(new RegExp(`9993.5 XLM.*admin.*${ownerKey}`, 's'))
  expect(await run('account audit')).toMatch(/^note SINGLE_ADMIN_KEY/)
  expect(await run('explain')).toMatch(/Pay 6\.5 XLM.*SUCCEEDED/s)
  expect(await run('login')).toMatch(/^[\w-]+\.[\w-]+\.[\w-]+$/)
  expect(await run('session request')).toMatch(/up to 10 XLM a day.*#\/pair\/[\w-]+$/s)
  expect(await run('session grant')).toMatch(/^Rule 1/)
  expect(await run('session list')).toMatch(/Left: 10 of 10 XLM/)
  expect(await run('session pause')).toMatch(/^Paused rule 1, in transaction [0-9a-f]{64}\.$/)
  expect(await run('session list')).toMatch(/^Rule 1 "session": session, paused\n/)
  expect(await run('session resume')).toMatch(/^Resumed rule 1/)
  expect(await run('session revoke')).toMatch(/^Revoked/)
  expect(await run('activity')).toMatch(
    /^[\d-]+ [\d:]+ UTC {2}payment\.made {2}6\.5 XLM {2}to G.*$/,
  )
  expect(await run('mcp')).toBe('')

  const settings = `database = "server.sqlite"\nrpc_url = "${net.rpcUrl}"\nnetwork = "${net.networkPassphrase}"`
  writeFileSync(join(cwd, 'starlatch.toml'), settings)
  expect(await run('backfill')).toMatch(/^Ledger (\d+) of \1 \(100%\)$/m)
}, 180_000)

describe('the exit code', () => {
  test('is 0 for the version', async () => {
    const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url)))
    expect(await cli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` })
  })

  test('is 2 for a wrong command line, which --json reports as it does any error', async () => {
    const { code, stdout } = await cli(['keys', 'new', '--json'])
    expect([code, JSON.parse(stdout)]).toEqual([
      2,
      { code: 'INVALID_INPUT', error: "missing required argument 'file'" },
    ])
  })

  test('is 2 for a secret in an argument, which is not repeated', async () => {
    const { secret } = testKey()
    const { code, stdout, stderr } = await cli(['keys', 'show', `--secret=${secret}`, '--json'])
    expect([code, (stdout + stderr).includes(secret)]).toEqual([2, false])
    expect(stderr).toMatch(/holds a secret key/)
  })

  test('is 3 when no server answers', async () => {
    const url = `http://localhost:${await freePort()}`
    expect(await cli(['explain', 'AAAA', '--url', url])).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/^SERVER_UNAVAILABLE.*starlatch dev/),
    })
  })

  test('is 1 for an audit log that an export left empty', async () => {
    const log = join(tempFolder(), 'audit.jsonl')
    writeFileSync(log, '')
    expect(
      await cli(['audit-log', 'verify', log, '--public-key', testKey().publicKey]),
    ).toMatchObject({ code: 1, stderr: expect.stringMatching(/holds no records/) })
  })
})
