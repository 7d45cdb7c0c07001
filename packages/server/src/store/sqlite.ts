import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { DatabaseSync, type SQLInputValue } from 'node:sqlite'
import { type Dialect, SqliteDialect, type SqliteStatement } from 'kysely'

const MAX_CACHED_STATEMENTS = 500

/** Kysely's SQLite dialect over Node's own driver, which needs no native add-on. */
export function sqliteDialect(path: string): Dialect {
  if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  const db = new DatabaseSync(path)
  try {
    db.exec('PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL')
  } catch (error) {
    db.close()
    throw error
  }
  const cache = new Map<string, SqliteStatement>()

  function prepare(sql: string): SqliteStatement {
    const cached = cache.get(sql)
    if (cached) return cached
    // A transaction that starts as a reader fails at once if another process has written since.
    const statement = db.prepare(sql === 'begin' ? 'begin immediate' : sql)
    const wrapped: SqliteStatement = {
      reader: statement.columns().length > 0,
      all: (values) => statement.all(...(values as SQLInputValue[])),
      run: (values) => statement.run(...(values as SQLInputValue[])),
      iterate: (values) => statement.iterate(...(values as SQLInputValue[])),
    }
    if (cache.size < MAX_CACHED_STATEMENTS) cache.set(sql, wrapped)
    return wrapped
  }
  return new SqliteDialect({ database: { prepare, close: () => db.close() } })
}
