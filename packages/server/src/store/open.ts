import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve, sep } from 'node:path'
import { plainText, StarlatchError } from '@starlatch/core'
import { Kysely, sql } from 'kysely'
import { Migrator } from 'kysely/migration'
import { isPostgres } from './lock.ts'
import { migrations } from './migrations.ts'
import { assertNoOtherNetwork } from './own-network.ts'
import { isPostgresUrl, postgresDialect } from './postgres.ts'
import type { Database, Tables } from './schema.ts'
import { sqliteDialect } from './sqlite.ts'

const MIGRATION_TABLE = 'starlatch_migrations'
/** The number of Kysely's own lock, which 0.1.0 takes, so that the two never migrate at once. */
const MIGRATION_LOCK = 3853314791062309107n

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

async function hasTable(db: Database, table: string): Promise<boolean> {
  const query = isPostgres(db)
    ? sql`select 1 where to_regclass(${table}) is not null`
    : sql`select 1 from sqlite_master where name = ${table}`
  return (await query.execute(db)).rows.length > 0
}

/** How many migrations the database lacks. It throws if it has one that is not known. */
async function pendingMigrations(db: Database): Promise<number> {
  const query = sql<{ name: string }>`select name from ${sql.table(MIGRATION_TABLE)}`
  const done = (await hasTable(db, MIGRATION_TABLE)) ? (await query.execute(db)).rows : []
  if (done.some(({ name }) => !(name in migrations))) throw newer()
  return Object.keys(migrations).length - done.length
}

async function runMigrator(db: Database): Promise<void> {
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: async () => migrations },
    migrationTableName: MIGRATION_TABLE,
    migrationLockTableName: 'starlatch_migration_lock',
  }).migrateToLatest()
  if (error) throw /previously executed migration/.test(String(error)) ? newer() : error
}

async function migrate(db: Database): Promise<void> {
  // With nothing to do no lock is taken, so one that 0.1.0 left in a pooler's session stops no start.
  if ((await pendingMigrations(db)) === 0) return
  if (!isPostgres(db)) return runMigrator(db)
  await db.transaction().execute(async (transaction) => {
    await sql`select pg_advisory_xact_lock(${sql.lit(MIGRATION_LOCK)})`.execute(transaction)
    await runMigrator(transaction)
  })
}

/**
 * Opens a database and brings it to the current format. With `mustExist` it is for a task beside a
 * server, which has read a SQLite file for damage at its start.
 */
export async function openDatabase(
  location: string,
  { mustExist = false } = {},
): Promise<Database> {
  if (mustExist && isMissing(location)) throw unusable(`there is no file ${location}`)
  return connect(location, !mustExist, migrate)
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
    await pendingMigrations(db)
    if (await hasTable(db, 'network')) await assertNoOtherNetwork(db, networkPassphrase)
  })
  await db.destroy()
}
