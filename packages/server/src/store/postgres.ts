import { StarlatchError } from '@starlatch/core'
import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely'

export const isPostgresUrl = (location: string): boolean => /^\s*postgres(ql)?:\/\//i.test(location)

const INT8 = 20

/** What the SQLSTATEs of a wrong URL mean. */
const MEANINGS: Record<string, string> = {
  '3D000': 'the server has no database of that name',
  '28P01': 'the user or the password is wrong',
  '28000': 'the server does not let that user in',
}

/** The driver's messages can quote the URL, so only the code of the fault is passed on. */
function unavailable(cause: unknown): StarlatchError {
  const { code = 'the connection was lost' } = cause as { code?: string }
  return new StarlatchError(
    'STORE_UNAVAILABLE',
    `The database cannot be reached (${MEANINGS[code] ?? code}).`,
  )
}

/** The classes of SQLSTATE that are about the server or the connection, and not about the statement. */
const isOutage = (error: unknown) =>
  !/^(?!08|40|53|57|25P03)[0-9A-Z]{5}$/.test((error as { code?: string }).code ?? '') ||
  'errno' in (error as object)

export async function postgresDialect(url: string): Promise<Dialect> {
  const { Pool, types } = (await import('pg')).default
  const pool = new Pool({
    connectionString: url.trim(),
    connectionTimeoutMillis: 5000,
    query_timeout: 30_000,
    // An instance that freezes while it holds a lock must not stop the others.
    idle_in_transaction_session_timeout: 15_000,
    types: { getTypeParser: (oid: number) => (oid === INT8 ? Number : types.getTypeParser(oid)) },
  })
  // A connection that breaks says so with an event, which would end the process if nobody listened.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}))

  async function connect(): Promise<PostgresPoolClient> {
    const client = await pool.connect().catch((cause) => Promise.reject(unavailable(cause)))
    let isBroken = false
    const query = (text: string, values: unknown[]) =>
      client.query(text, values).catch((error) => {
        isBroken ||= isOutage(error)
        throw isOutage(error) ? unavailable(error) : error
      })
    return { query, release: () => client.release(isBroken) } as unknown as PostgresPoolClient
  }
  return new PostgresDialect({ pool: { connect, end: () => pool.end(), options: pool.options } })
}
