import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve, sep } from 'node:path'
import { plainText, StarlatchError } from '@starlatch/core'
import { Kysely, sql } from 'kysely'
import { Migrator } from 'kysely/migration'
import { migrations } from './migrations.ts'
import { assertNoOtherNetwork } from './own-network.ts'
import { isPostgresUrl, postgresDialect } from './postgres.ts'
import type { Database, Tables } from './schema.ts'
import { sqliteDialect } from './sqlite.ts'

const MIGRATION_TABLE = 'starlatch_migrations'

const isMissing = (location: string) => !isPostgresUrl(location) && !existsSync(location)

const unusable = (why: string, cause?: unknown) =>
  new StarlatchError('DATA_UNREADABLE', `The database cannot be used: ${plainText(why, 200)}.`, {
    cause,
  })

/** The connection is closed again if `prepare` fails. */
async function connect(
  location: string,
  thorough: boolean,
  prepare: (db: Database) => Promise<void>,
): Promise<Database> {
  let db: Database | undefined
  try {
    db = new Kysely<Tables>({
      dialect: isPostgresUrl(location)
        ? await postgresDialect(location)
        : sqliteDialect(location, thorough),
    })
    await prepare(db)
    return db
  } catch (cause) {
    await db?.destroy()
    throw cause instanceof StarlatchError ? cause : unusable((cause as Error).message, cause)
  }
}

const newer = () => unusable('it is from a newer Starlatch than this one')

/**
 * Opens a database and brings it to the current format. With `mustExist` it is for a task beside a
 * server, which has read a SQLite file for damage at its start.
 */
export async function openDatabase(
  location: string,
  { mustExist = false } = {},
): Promise<Database> {
  if (mustExist && isMissing(location)) throw unusable(`there is no file ${location}`)
  return connect(location, !mustExist, async (db) => {
    const { error } = await new Migrator({
      db,
      provider: { getMigrations: async () => migrations },
      migrationTableName: MIGRATION_TABLE,
      migrationLockTableName: 'starlatch_migration_lock',
    }).migrateToLatest()
    if (error) throw /previously executed migration/.test(String(error)) ? newer() : error
  })
}

function assertCreatable(path: string): void {
  let folder = dirname(resolve(path))
  while (!existsSync(folder)) folder = dirname(folder)
  try {
    accessSync(folder + sep, constants.W_OK)
  } catch (cause) {
    throw unusable(`it cannot be made in ${folder}`, cause)
  }
}

/** Throws what a start on this database would, and neither creates nor migrates it. */
export async function checkDatabase(location: string, networkPassphrase: string): Promise<void> {
  if (isMissing(location)) return assertCreatable(location)
  const db = await connect(location, true, async (db) => {
    const has = async (table: string) => {
      const query = isPostgresUrl(location)
        ? sql`select 1 where to_regclass(${table}) is not null`
        : sql`select 1 from sqlite_master where name = ${table}`
      return (await query.execute(db)).rows.length > 0
    }
    if (!(await has(MIGRATION_TABLE))) return
    const done = sql<{ name: string }>`select name from ${sql.table(MIGRATION_TABLE)}`
    if ((await done.execute(db)).rows.some(({ name }) => !(name in migrations))) throw newer()
    if (await has('network')) await assertNoOtherNetwork(db, networkPassphrase)
  })
  await db.destroy()
}
