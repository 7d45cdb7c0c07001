import { closeSync, existsSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { describe, expect, test } from 'vitest'
import { cli, codeOf, hasPostgres, tempFolder, usePostgres } from '#support'
import { checkDatabase, openDatabase } from './open.ts'
import { assertOwnNetwork } from './own-network.ts'

const postgres = hasPostgres && (await usePostgres())
const newFile = () => join(tempFolder(), 'store.sqlite')

async function using(location, work) {
  const db = await openDatabase(location)
  return Promise.resolve(work(db)).finally(() => db.destroy())
}

test.each(Object.entries({ SQLite: newFile, ...(postgres && { PostgreSQL: postgres.database }) }))(
  'a check of %s refuses what a start would, and claims the database for no network',
  async (_, newLocation) => {
    const location = await newLocation()
    const check = (network) => codeOf(checkDatabase(location, network))
    expect(await check('other')).toBe('OK')
    await using(location, () => check('other'))
    await using(location, (db) => assertOwnNetwork(db, 'own'))
    expect([await check('own'), await check('other')]).toEqual(['OK', 'WRONG_NETWORK'])
    await using(location, (db) =>
      sql`insert into starlatch_migrations values ('9999', '2999')`.execute(db),
    )
    await expect(checkDatabase(location, 'own')).rejects.toThrow(/newer Starlatch/)
  },
)

if (postgres) {
  test('a PostgreSQL database that was never created is named as such', async () => {
    const url = Object.assign(new URL(await postgres.database()), { pathname: '/absent' })
    await expect(checkDatabase(url.href, 'own')).rejects.toThrow(/no database of that name/)
  })
}

describe('a SQLite file', () => {
  test('is private to its owner, and so is its log', async () => {
    const file = newFile()
    const modes = () => [file, `${file}-wal`].map((path) => statSync(path).mode & 0o777)
    expect(await using(file, modes)).toEqual([0o600, 0o600])
  })

  test('that cannot be made fails a check, as it does a start', async () => {
    const file = newFile()
    writeFileSync(file, '')
    const below = join(file, 'data/store.sqlite')
    expect([await codeOf(checkDatabase(below, 'own')), await codeOf(openDatabase(below))]).toEqual(
      Array(2).fill('DATA_UNREADABLE'),
    )
  })

  test('that is full says so from inside a transaction, and goes on working', () =>
    using(newFile(), async (db) => {
      await sql`pragma max_page_count = 1`.execute(db)
      const put = (line) =>
        codeOf(
          db
            .transaction()
            .execute((tx) =>
              tx.insertInto('audit_log').values({ seq: 1, hash: '', line }).execute(),
            ),
        )
      expect([await put('x'.repeat(200_000)), await put('x')]).toEqual(['STORE_UNAVAILABLE', 'OK'])
    }))

  test('that is no database is refused', async () => {
    const file = newFile()
    writeFileSync(file, 'Not a database. '.repeat(100))
    expect(await codeOf(openDatabase(file))).toBe('DATA_UNREADABLE')
  })

  test('with one damaged table stops a start, and leaves no half of an export', async () => {
    const [file, log] = [newFile(), join(tempFolder(), 'audit.jsonl')]
    const { rows } = await using(file, (db) =>
      sql`select rootpage from sqlite_master where tbl_name = 'audit_log'`.execute(db),
    )
    const descriptor = openSync(file, 'r+')
    for (const { rootpage } of rows) writeSync(descriptor, 'x'.repeat(4096), (rootpage - 1) * 4096)
    closeSync(descriptor)
    expect([await codeOf(openDatabase(file)), await codeOf(checkDatabase(file, 'own'))]).toEqual(
      Array(2).fill('DATA_UNREADABLE'),
    )
    const { stderr } = await cli(['audit-log', 'export', log], {
      env: { STARLATCH_DATABASE: file },
    })
    expect([stderr, existsSync(log)]).toEqual([expect.stringMatching(/^DATA_UNREADABLE/), false])
  })
})
