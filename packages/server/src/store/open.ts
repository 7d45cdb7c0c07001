import { existsSync } from 'node:fs'
import { plainText, StarlatchError } from '@starlatch/core'
import { Kysely } from 'kysely'
import { Migrator } from 'kysely/migration'
import { migrations } from './migrations.ts'
import { isPostgresUrl, postgresDialect } from './postgres.ts'
import type { Database, Tables } from './schema.ts'
import { sqliteDialect } from './sqlite.ts'

/** Opens a database and brings it to the current format. */
export async function openDatabase(
  location: string,
  { mustExist = false } = {},
): Promise<Database> {
  let db: Database | undefined
  try {
    if (mustExist && !isPostgresUrl(location) && !existsSync(location))
      throw new Error(`there is no file ${location}`)
    db = new Kysely<Tables>({
      dialect: isPostgresUrl(location) ? await postgresDialect(location) : sqliteDialect(location),
    })
    const { error } = await new Migrator({
      db,
      provider: { getMigrations: async () => migrations },
      migrationTableName: 'starlatch_migrations',
      migrationLockTableName: 'starlatch_migration_lock',
    }).migrateToLatest()
    if (error) throw error
    return db
  } catch (cause) {
    await db?.destroy()
    if (cause instanceof StarlatchError) throw cause
    const { message } = cause as Error
    const why = /previously executed migration/.test(message)
      ? 'it is from a newer Starlatch than this one'
      : message
    throw new StarlatchError(
      'DATA_UNREADABLE',
      `The database cannot be used: ${plainText(why, 200)}.`,
      { cause },
    )
  }
}
