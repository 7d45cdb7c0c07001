import { DatabaseSync } from 'node:sqlite'

export function inDatabase(path, use) {
  const db = new DatabaseSync(path)
  try {
    return use(db)
  } finally {
    db.close()
  }
}

export const rowCounts = (path) =>
  inDatabase(path, (db) =>
    Object.fromEntries(
      db
        .prepare("SELECT name FROM sqlite_schema WHERE type = 'table'")
        .all()
        .map(({ name }) => [name, db.prepare(`SELECT count(*) AS rows FROM "${name}"`).get().rows]),
    ),
  )
