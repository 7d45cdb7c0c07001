// Behind a pooler in transaction mode, each transaction may get another session. So nothing here sets
// or holds anything beyond a transaction, and no setting is sent when a connection starts.
import { type Dialect, PostgresAdapter, PostgresDialect, type PostgresPoolClient } from 'kysely'
import { isOutage, unavailable } from './postgres-faults.ts'

export const isPostgresUrl = (location: string): boolean => /^\s*postgres(ql)?:\/\//i.test(location)

const INT8 = 20

/** An instance that freezes while it holds a lock must not stop the others. */
const BEGIN = "begin; set local idle_in_transaction_session_timeout = '15s'"

/** Kysely's own migration lock belongs to the session. `migrate` takes one that ends with its transaction. */
class SessionlessAdapter extends PostgresAdapter {
  override async acquireMigrationLock(): Promise<void> {}
  override async releaseMigrationLock(): Promise<void> {}
}

class SessionlessDialect extends PostgresDialect {
  override createAdapter(): PostgresAdapter {
    return new SessionlessAdapter()
  }
}

/**
 * The driver checks the certificate and the host in each of these modes, and warns that a later version
 * will not. Naming the strict mode keeps the check. `system` is libpq's word for the usual authorities.
 */
function withStrictTls(url: string): string {
  const explicit = url.replace(/([?&])sslrootcert=system(?=&|$)/, '$1sslmode=verify-full')
  if (/[?&]uselibpqcompat=true/.test(url)) return explicit
  return explicit.replace(/([?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/g, '$1verify-full')
}

export async function postgresDialect(url: string): Promise<Dialect> {
  const { Pool, types } = (await import('pg')).default
  const pool = new Pool({
    connectionString: withStrictTls(url.trim()),
    connectionTimeoutMillis: 5000,
    query_timeout: 30_000,
    types: { getTypeParser: (oid: number) => (oid === INT8 ? Number : types.getTypeParser(oid)) },
  })
  // A connection that breaks says so with an event, which would end the process if nobody listened.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}))

  async function connect(): Promise<PostgresPoolClient> {
    // The driver throws at once, and does not reject, if it cannot read a certificate's file.
    const client = await Promise.resolve()
      .then(() => pool.connect())
      .catch((cause) => Promise.reject(unavailable(cause)))
    let isBroken = false
    const query = (text: string, values: unknown[]) =>
      client.query(text === 'begin' ? BEGIN : text, values).catch((error) => {
        isBroken ||= isOutage(error)
        throw isOutage(error) ? unavailable(error) : error
      })
    return { query, release: () => client.release(isBroken) } as unknown as PostgresPoolClient
  }
  return new SessionlessDialect({ pool: { connect, end: () => pool.end(), options: pool.options } })
}
