import {
  type Amount,
  formatAmount,
  formatDuration,
  isExpired,
  ledgersIn,
  MAX_RULE_NAME_BYTES,
  nextLedger,
  parseAddress,
  parseAmount,
  parseDuration,
  paymentsInWindow,
  type Receipt,
  read,
  readSnapshot,
  ruleSignerToScVal,
  SECONDS_PER_LEDGER,
  StarlatchError,
  sc,
  totalOf,
  utf8ToBytes,
} from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import type { Account } from '../account.ts'
import { listedKey, trustedContract } from '../contracts.ts'
import { findToken, resolveToken, type Token, type TokenInput } from '../tokens.ts'
import { call } from './call.ts'

export interface Grant {
  /** The agent's `G…` public key. */
  readonly key: string
  readonly name?: string
  readonly expiresIn: string
  readonly spend: readonly {
    readonly token: TokenInput
    readonly limit: Amount
    readonly per: string
  }[]
}

export interface Session {
  readonly ruleId: number
  readonly name: string
  readonly key: string | undefined
  readonly expired: boolean
  readonly secondsLeft: number | undefined
  readonly allowances: readonly { token: Token; limit: string; left: string; per: string }[]
}

const refuse = (why: string) => new StarlatchError('INVALID_GRANT', why)

/** A field that is not enforced would be a limit that the owner believes in and the chain lacks. */
function assertOnly(value: object, fields: readonly string[]): void {
  const stray = Object.keys(value).find((field) => !fields.includes(field))
  if (stray) throw refuse(`The spending limit cannot enforce \`${stray}\`.`)
}

export async function grantSession(
  account: Account,
  grant: Grant,
): Promise<Receipt & { ruleId: number }> {
  const { client, address } = account
  const { name = 'session' } = grant
  const [spend, ...more] = grant.spend ?? []
  if (!spend || more.length > 0) throw refuse('A grant has a limit for exactly one token.')
  assertOnly(grant, ['key', 'name', 'expiresIn', 'spend'])
  assertOnly(spend, ['token', 'limit', 'per'])
  if (utf8ToBytes(name).length > MAX_RULE_NAME_BYTES)
    throw refuse(`A name has at most ${MAX_RULE_NAME_BYTES} bytes.`)
  const keyData = StrKey.decodeEd25519PublicKey(parseAddress(grant.key, 'G', 'The session key'))
  const life = ledgersIn(parseDuration(grant.expiresIn, '`expiresIn`'))
  const [token, signer, policy, ledger] = await Promise.all([
    resolveToken(client, spend.token),
    listedKey(client, { scheme: 'ed25519', keyData }),
    trustedContract(client, 'spendingLimitPolicy'),
    nextLedger(client),
  ])
  const params = sc.struct({
    spending_limit: sc.i128(parseAmount(spend.limit, token.decimals)),
    period_ledgers: sc.u32(ledgersIn(parseDuration(spend.per, '`per`'))),
  })
  const args = [
    sc.variant('CallContract', sc.address(token.address)),
    sc.string(name),
    sc.u32(ledger.sequence + life),
    sc.vec([ruleSignerToScVal(signer)]),
    sc.map([[sc.address(policy), params]]),
  ]
  const receipt = await call(account, { contract: address, method: 'add_context_rule', args })
  return { ...receipt, ruleId: read.u32(read.struct(receipt.value).id) }
}

export async function listSessions({ client, address }: Account): Promise<Session[]> {
  const [{ rules }, ledger] = await Promise.all([readSnapshot(client, address), nextLedger(client)])
  const sessions = rules.map(async (rule) => {
    const policy = rule.policies.find((policy) => policy.type === 'spendingLimit')
    if (!policy || rule.scope.type !== 'call') return []
    const { contract } = rule.scope
    const token = (await findToken(client, contract)) ?? {
      address: contract,
      symbol: contract,
      decimals: 0,
    }
    const left = policy.limit - totalOf(paymentsInWindow(policy, ledger.sequence))
    const [signer] = rule.signers
    return {
      ruleId: rule.id,
      name: rule.name,
      key:
        signer?.type === 'external' && signer.keyData.length === 32
          ? StrKey.encodeEd25519PublicKey(signer.keyData)
          : undefined,
      expired: isExpired(rule, ledger.sequence),
      secondsLeft:
        rule.validUntil && Math.max(0, rule.validUntil - ledger.sequence) * SECONDS_PER_LEDGER,
      allowances: [
        {
          token,
          limit: formatAmount(policy.limit, token.decimals),
          left: formatAmount(left > 0n ? left : 0n, token.decimals),
          per: formatDuration(policy.periodLedgers * SECONDS_PER_LEDGER),
        },
      ],
    }
  })
  return (await Promise.all(sessions)).flat()
}

export async function revokeSession(
  account: Account,
  { ruleId }: { readonly ruleId: number },
): Promise<Receipt> {
  if (!(await listSessions(account)).some((session) => session.ruleId === ruleId)) {
    throw new StarlatchError(
      'SESSION_NOT_FOUND',
      `Rule ${ruleId} is not a session of ${account.address}.`,
    )
  }
  return call(account, {
    contract: account.address,
    method: 'remove_context_rule',
    args: [sc.u32(ruleId)],
  })
}
