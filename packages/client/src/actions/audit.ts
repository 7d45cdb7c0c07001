import {
  assertKnownAccount,
  auditSnapshot,
  type Finding,
  finding,
  hasEnded,
  policyOfType,
  sortFindings,
} from '@starlatch/core'
import { readState } from '@starlatch/rpc'
import type { Account } from '../account.ts'
import { standingApprovals } from '../rules/approvals.ts'

/** Reads an account and reports what is risky in its set-up, the gravest first. */
export async function audit(account: Pick<Account, 'client' | 'address'>): Promise<Finding[]> {
  const { snapshot, ledger } = await readState(account.client, account.address)
  if (snapshot.code === 'missing') assertKnownAccount(snapshot)
  const approvals = snapshot.rules.map(async (rule) => {
    const permissions = hasEnded(rule, ledger)
      ? undefined
      : policyOfType(rule, 'permissions')?.permissions
    const sentences = permissions
      ? await standingApprovals({ ...account, address: snapshot.address }, permissions, {
          snapshot,
          ledger,
        })
      : []
    return sentences.map((sentence) =>
      finding('UNCOUNTED_APPROVAL', `can get around its limits: ${sentence}`, rule),
    )
  })
  return sortFindings([
    ...auditSnapshot(snapshot, ledger),
    ...(await Promise.all(approvals)).flat(),
  ])
}
