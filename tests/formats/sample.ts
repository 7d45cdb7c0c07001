// Unpacks a release's samples into a working state.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { closing, OPERATOR_TOKEN, startLocalnet, tempFolder, webhookReceiver } from '#support'
import { inDatabase } from './databases.ts'
import { withSecrets } from './sample-keys.ts'

export const releases = readdirSync(new URL('samples', import.meta.url))

const HOUR_MS = 3_600_000

export function samplesOf(release) {
  const bytes = (name) => readFileSync(new URL(`samples/${release}/${name}`, import.meta.url))
  const text = (name) => withSecrets(bytes(name).toString())
  const facts = JSON.parse(text('facts.json'))

  /** A copy on disk, after `edit`. */
  function file(name, edit = (same) => same) {
    const path = join(tempFolder(), name)
    writeFileSync(path, edit(text(name)), { mode: 0o600 })
    return path
  }

  /** The configuration file beside the files that it names, each after its edit. */
  function configFile(edits = {}) {
    const folder = tempFolder()
    for (const name of ['starlatch.toml', 'starlatch.contracts.json', 'owner.key'])
      writeFileSync(join(folder, name), edits[name]?.(text(name)) ?? text(name), { mode: 0o600 })
    return join(folder, 'starlatch.toml')
  }

  /** The folder of `starlatch dev --data`. Its webhook goes to `receiver`. */
  async function dataFolder() {
    const [data, receiver] = [tempFolder(), await webhookReceiver()]
    for (const name of ['localnet.sqlite', 'server.sqlite'])
      writeFileSync(join(data, name), gunzipSync(bytes(`${name}.gz`)))
    writeFileSync(join(data, 'keys.json'), text('keys.json'))
    inDatabase(join(data, 'server.sqlite'), (db) => {
      const { secret } = db.prepare('SELECT secret FROM webhooks').get()
      db.prepare('UPDATE webhooks SET secret = ?, url = ?').run(withSecrets(secret), receiver.url)
    })
    return { data, receiver }
  }

  /** Whatever today's date, it starts an hour after the samples were written. */
  async function start(folder?, options = {}) {
    const { data, receiver } = folder ?? (await dataFolder())
    const offset = facts.writtenAt + HOUR_MS - Date.now()
    const now = () => Date.now() + offset
    const server = {
      now,
      operatorToken: OPERATOR_TOKEN,
      webhooks: { allowPrivate: true },
      relayer: { channels: 1 },
      ...options,
    }
    return { ...(await closing(startLocalnet({ data, now, server }))), receiver }
  }
  return { facts, text, file, configFile, dataFolder, start }
}
