import { sql } from 'kysely'
import type { Migration } from 'kysely/migration'
import { isPostgres } from './lock.ts'

/** SQL that SQLite and PostgreSQL both take. Ids must sort by their bytes, which PostgreSQL has to be told. */
const statements = (text: string): Migration => ({
  async up(db) {
    const id = isPostgres(db) ? 'text COLLATE "C"' : 'text'
    for (const statement of text.replaceAll('<id>', id).split(';'))
      await sql.raw(statement).execute(db)
  },
})

/** Run in the order of their names, which are the format's versions. A released one never changes. */
export const migrations: Record<string, Migration> = {
  '0001': statements(`
    CREATE TABLE spent_challenges (id text PRIMARY KEY, expires_at bigint NOT NULL);
    CREATE INDEX spent_challenges_by_expiry ON spent_challenges (expires_at)`),

  '0002': statements(`
    CREATE TABLE network (id integer PRIMARY KEY, passphrase text NOT NULL);
    CREATE TABLE audit_log (seq bigint PRIMARY KEY, hash text NOT NULL, line text NOT NULL);

    CREATE TABLE relay_jobs (
      id text PRIMARY KEY, status text NOT NULL, version integer NOT NULL, account text NOT NULL,
      exclusive integer NOT NULL, call text NOT NULL, budgets text NOT NULL, fee bigint NOT NULL,
      channel text, attempt text, attempts integer NOT NULL, hash text, code text, reason text,
      payment text, created_at bigint NOT NULL, busy_until bigint NOT NULL);
    CREATE INDEX relay_jobs_by_status ON relay_jobs (status, account);
    CREATE INDEX relay_jobs_by_age ON relay_jobs (created_at);
    CREATE TABLE relay_channels (address text PRIMARY KEY, job_id text UNIQUE, sequence text);
    CREATE TABLE relay_budgets (name text NOT NULL, day integer NOT NULL, used bigint NOT NULL, PRIMARY KEY (day, name));

    CREATE TABLE index_state (
      id integer PRIMARY KEY, cursor text NOT NULL, first_ledger bigint NOT NULL,
      holder text NOT NULL, held_until bigint NOT NULL);
    CREATE TABLE index_gaps (first_ledger bigint PRIMARY KEY, last_ledger bigint NOT NULL, found_at bigint NOT NULL);
    CREATE TABLE accounts (address text PRIMARY KEY, stale integer NOT NULL);
    CREATE INDEX accounts_by_staleness ON accounts (stale);
    CREATE TABLE rules (account text NOT NULL, rule_id bigint NOT NULL, name text NOT NULL, PRIMARY KEY (account, rule_id));
    CREATE TABLE signers (
      account text NOT NULL, signer_id bigint NOT NULL, key text NOT NULL, credential_id text,
      PRIMARY KEY (account, signer_id));
    CREATE INDEX signers_by_key ON signers (key);
    CREATE INDEX signers_by_credential ON signers (credential_id);
    CREATE TABLE rule_signers (
      account text NOT NULL, rule_id bigint NOT NULL, signer_id bigint NOT NULL,
      PRIMARY KEY (account, rule_id, signer_id));
    CREATE TABLE activity (
      account text NOT NULL, id <id> NOT NULL, source text NOT NULL, type text NOT NULL,
      ledger bigint NOT NULL, time bigint NOT NULL, token text, rule_id bigint, keys text NOT NULL,
      record text NOT NULL, PRIMARY KEY (account, id), UNIQUE (account, source));
    CREATE INDEX activity_by_id ON activity (id);

    CREATE TABLE webhooks (
      id text PRIMARY KEY, account text, url text NOT NULL, types text NOT NULL, secret text NOT NULL,
      first_ledger bigint NOT NULL, created_at bigint NOT NULL);
    CREATE INDEX webhooks_by_account ON webhooks (account);
    CREATE TABLE webhook_deliveries (
      id text PRIMARY KEY, webhook_id text NOT NULL, payload text NOT NULL, attempts integer NOT NULL,
      next_at bigint, last_error text, created_at bigint NOT NULL);
    CREATE INDEX webhook_deliveries_by_time ON webhook_deliveries (next_at);
    CREATE INDEX webhook_deliveries_by_webhook ON webhook_deliveries (webhook_id)`),

  // Turns at the channels, retention, and the makers of webhooks. Each new column may be left out of a row, as 0.1.0 does.
  // A webhook of an account gets the index's copy of its signers now, before the index changes it.
  // The first 19 digits of a cursor are its ledger times 2 to the 32, and the ledger before is whole.
  '0003': statements(`
    ALTER TABLE relay_jobs ADD COLUMN served_at bigint;

    ALTER TABLE index_state ADD COLUMN pruned_ledger bigint NOT NULL DEFAULT 0;
    CREATE INDEX activity_by_age ON activity (time) WHERE type <> 'payment.refused';
    CREATE INDEX refusals_by_age ON activity (time) WHERE type = 'payment.refused';
    CREATE INDEX refusals_by_account ON activity (account, id) WHERE type = 'payment.refused';
    CREATE INDEX key_changes ON activity (account, id)
      WHERE type IN ('signer.added', 'signer.removed', 'grant.made', 'grant.changed', 'grant.revoked');

    ALTER TABLE webhooks ADD COLUMN made_by text NOT NULL DEFAULT 'unknown';
    ALTER TABLE webhooks ADD COLUMN maker text;
    ALTER TABLE webhooks ADD COLUMN seats text;
    ALTER TABLE webhooks ADD COLUMN seats_ledger bigint;
    ALTER TABLE webhooks ADD COLUMN cleared_ledger bigint;
    ALTER TABLE webhooks ADD COLUMN doubt text DEFAULT '0000000000000000000-0000000000';
    ALTER TABLE webhooks ADD COLUMN stopped_at bigint;
    ALTER TABLE webhooks ADD COLUMN stop_reason text;
    UPDATE webhooks SET made_by = 'operator', doubt = NULL WHERE account IS NULL;
    UPDATE webhooks SET
      seats = (
        SELECT string_agg(CAST(rule_id AS text) || ':' || CAST(signer_id AS text), ',')
        FROM rule_signers WHERE rule_signers.account = webhooks.account),
      seats_ledger = (SELECT CAST(substr(cursor, 1, 19) AS bigint) / 4294967296 - 1 FROM index_state)
      WHERE account IN (SELECT address FROM accounts WHERE stale = 0);
    CREATE INDEX webhooks_by_doubt ON webhooks (doubt)`),

  // The jobs that settle x402 payments.
  '0004': statements('ALTER TABLE relay_jobs ADD COLUMN settlement text'),
}
