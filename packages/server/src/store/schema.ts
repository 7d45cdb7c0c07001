import type { Kysely } from 'kysely'
import type { Migration } from 'kysely/migration'

export interface Tables {
  spent_challenges: { id: string; expires_at: number }
}

export type Database = Kysely<Tables>

/** Run in the order of their names, which are the format's versions. A released one never changes. */
export const migrations: Record<string, Migration> = {
  '0001': {
    async up({ schema }) {
      await schema
        .createTable('spent_challenges')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .execute()
      await schema
        .createIndex('spent_challenges_by_expiry')
        .on('spent_challenges')
        .column('expires_at')
        .execute()
    },
  },
}
