// The index's copy of each account's rules and keys.
import { base64urlnopad } from '@scure/base'
import { type AccountSnapshot, P256_POINT_BYTES } from '@starlatch/core'
import type { Database } from '../store/schema.ts'
import { addActivity } from './activity.ts'
import { type Fact, storableKey, storableName } from './facts.ts'

const credentialOf = (key: string) =>
  key.startsWith('passkey:')
    ? base64urlnopad.encode(
        base64urlnopad.decode(key.slice('passkey:'.length)).subarray(P256_POINT_BYTES),
      )
    : null

/** A signer's id is never given to another key, so this holds whenever it is learnt. */
export const putSigner = (db: Database, account: string, signer_id: number, key: string) => {
  const fields = { key, credential_id: credentialOf(key) }
  return db
    .insertInto('signers')
    .values({ account, signer_id, ...fields })
    .onConflict((conflict) => conflict.columns(['account', 'signer_id']).doUpdateSet(fields))
    .execute()
}

const putRule = (db: Database, account: string, rule_id: number, name: string) =>
  db
    .insertInto('rules')
    .values({ account, rule_id, name })
    .onConflict((conflict) => conflict.columns(['account', 'rule_id']).doUpdateSet({ name }))
    .execute()

const putMember = (db: Database, account: string, rule_id: number, signer_id: number) =>
  db
    .insertInto('rule_signers')
    .values({ account, rule_id, signer_id })
    .onConflict((conflict) => conflict.doNothing())
    .execute()

/** With 1, the indexer reads the account's rules from the chain. */
export const setStale = (db: Database, address: string, stale: number) =>
  db
    .insertInto('accounts')
    .values({ address, stale })
    .onConflict((conflict) => conflict.column('address').doUpdateSet({ stale }))
    .execute()

/** Adds the accounts that are new to the index. They are stale, but for those that were `born` among the facts. */
export async function meetAccounts(
  transaction: Database,
  facts: readonly Fact[],
  born: ReadonlySet<string> = new Set(),
): Promise<void> {
  const accounts = facts.filter(({ kind }) => kind !== 'early').map(({ account }) => account)
  for (const address of new Set(accounts)) {
    await transaction
      .insertInto('accounts')
      .values({ address, stale: Number(!born.has(address)) })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }
}

/** Each fact sets or clears a row, so seeing one again, or after the state was read, ends in the same rows. */
export async function applyFacts(
  transaction: Database,
  facts: readonly Fact[],
  now: number,
): Promise<void> {
  // An account whose beginning is not among the events has its rules read from the chain.
  const born = new Set(
    facts.flatMap((fact) => (fact.kind === 'rule' && fact.isFirst ? [fact.account] : [])),
  )
  await meetAccounts(transaction, facts, born)
  for (const fact of facts) {
    if (fact.kind === 'signer') await putSigner(transaction, fact.account, fact.signerId, fact.key)
    else if (fact.kind === 'rule') await putRule(transaction, fact.account, fact.ruleId, fact.name)
    else if (fact.kind === 'upgrade') await setStale(transaction, fact.account, 1)
    else if (fact.kind === 'members') {
      const keys = await changeMembers(transaction, fact)
      await addActivity(transaction, { ...fact.activity, keys }, now)
    } else await addActivity(transaction, fact.activity, now)
  }
}

/** Returns the keys that came or went. */
async function changeMembers(
  db: Database,
  { account, activity, signerIds }: Fact & { kind: 'members' },
): Promise<string[]> {
  const { ruleId, type } = activity
  const members = db
    .selectFrom('rule_signers')
    .select('signer_id')
    .where('account', '=', account)
    .where('rule_id', '=', ruleId)
  const ids = signerIds ?? (await members.execute()).map(({ signer_id }) => signer_id)
  if (!signerIds)
    await db
      .deleteFrom('rules')
      .where('account', '=', account)
      .where('rule_id', '=', ruleId)
      .execute()
  if (ids.length === 0) return []
  if (type === 'signer.added') for (const id of ids) await putMember(db, account, ruleId, id)
  else
    await db
      .deleteFrom('rule_signers')
      .where('account', '=', account)
      .where('rule_id', '=', ruleId)
      .where('signer_id', 'in', ids)
      .execute()
  return keysOf(db, account, ids)
}

/** The keys of those of an account's signer ids that the index knows. There must be at least one id. */
export async function keysOf(
  db: Database,
  account: string,
  ids: readonly number[],
): Promise<string[]> {
  const signers = await db
    .selectFrom('signers')
    .select('key')
    .where('account', '=', account)
    .where('signer_id', 'in', ids)
    .orderBy('signer_id')
    .execute()
  return signers.map(({ key }) => key)
}

/** Makes an account's rows what the chain has now. One that is no longer a known account is let go. */
export async function replaceAccount(
  transaction: Database,
  snapshot: AccountSnapshot,
): Promise<void> {
  const { address } = snapshot
  for (const table of ['rules', 'rule_signers'] as const)
    await transaction.deleteFrom(table).where('account', '=', address).execute()
  if (snapshot.code !== 'account')
    return void (await transaction.deleteFrom('accounts').where('address', '=', address).execute())
  for (const { id, name, signers, signerIds } of snapshot.rules) {
    await putRule(transaction, address, id, storableName(name))
    for (const [i, signer] of signers.entries()) {
      await putSigner(
        transaction,
        address,
        signerIds[i] as number,
        storableKey(signer, snapshot.contracts),
      )
      await putMember(transaction, address, id, signerIds[i] as number)
    }
  }
  await setStale(transaction, address, 0)
}

export const memberships = (db: Database) =>
  db
    .selectFrom('signers')
    .innerJoin('rule_signers', (join) =>
      join
        .onRef('signers.account', '=', 'rule_signers.account')
        .onRef('signers.signer_id', '=', 'rule_signers.signer_id'),
    )
