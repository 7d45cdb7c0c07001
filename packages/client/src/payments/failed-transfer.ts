// A token has one error for the payer's trouble and the recipient's. The ledger tells which it is.
import {
  type ErrorCode,
  formatAmount,
  read,
  StarlatchError,
  sc,
  sum,
  type TokenUnit,
} from '@starlatch/core'
import {
  ASSET_DECIMALS,
  accountKey,
  assetName,
  contractValue,
  dataKey,
  instanceKey,
  instanceOf,
  readClassicAccount,
  readEntries,
  toAccountId,
} from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { type Asset, issuedAsset } from '../assets.ts'
import type { Client } from '../client.ts'
import { balanceOf } from '../token-state.ts'
import { holderOf, type Transfer } from './transfers.ts'

type Cause = readonly [code: ErrorCode, message: string]

/** A batch can have many transfers, and a node throttles a burst of reads. */
const SUSPECTS_AT_ONCE = 5
/** Two base reserves, in stroops. */
const NEW_ACCOUNT_MINIMUM = 10_000_000n
/** The flag of a trustline that may receive. */
const AUTHORIZED = 1
/** The flag of an issuer that must approve each holder. */
const AUTH_REQUIRED = 1

const money = ({ decimals, symbol }: TokenUnit, units: bigint) =>
  `${formatAmount(units, decimals)} ${symbol}`

/** A transfer, with all that its call sends of the token. */
type Suspect = Transfer & { readonly total: bigint }

function shortfall({ total }: Suspect, balance: bigint, unit: TokenUnit): Cause | undefined {
  if (balance >= total) return undefined
  const has = money(unit, balance)
  return ['INSUFFICIENT_BALANCE', `The account has ${has}, and this sends ${money(unit, total)}.`]
}

const ofRecipient = ({ to }: Transfer, trouble: string): Cause => [
  'CALL_FAILED',
  `The recipient ${to} ${trouble}.`,
]

const notApproved = ({ symbol }: TokenUnit) =>
  `may not hold ${symbol}: its issuer has frozen them, or has not approved them yet. They must ask the issuer`

/** What an asset's contract stores for a holder that is a contract. */
async function contractHolding(client: Client, token: string, holder: string) {
  const key = dataKey(token, sc.variant('Balance', sc.address(holder)))
  const value = contractValue((await readEntries(client, [key])).get(key))
  return read.attempt(() => ({
    amount: read.i128(read.field(value, 'amount')),
    isAuthorized: read.bool(read.field(value, 'authorized')),
  }))
}

async function contractTrouble(client: Client, transfer: Transfer, asset: Asset, unit: TokenUnit) {
  if (!asset.issuer) return undefined
  const [holding, issuer] = await Promise.all([
    contractHolding(client, transfer.token, transfer.to),
    readClassicAccount(client, asset.issuer),
  ])
  const isAuthorized = holding?.isAuthorized ?? !((issuer?.flags ?? 0) & AUTH_REQUIRED)
  return isAuthorized ? undefined : notApproved(unit)
}

async function classicTrouble(client: Client, transfer: Transfer, asset: Asset, unit: TokenUnit) {
  const { amount } = transfer
  const holder = holderOf(transfer.to)
  if (!asset.issuer) {
    if (amount >= NEW_ACCOUNT_MINIMUM || (await readClassicAccount(client, holder)))
      return undefined
    return `does not exist yet, and it takes at least 1 XLM to create an account; this sends ${money(unit, amount)}. Send more, or have them fund it first`
  }
  if (holder === asset.issuer) return undefined
  const lineKey = xdr.LedgerKey.trustline(
    new xdr.LedgerKeyTrustLine({
      accountId: toAccountId(holder),
      asset: issuedAsset<xdr.TrustLineAsset>(xdr.TrustLineAsset, asset.code, asset.issuer),
    }),
  )
  const entries = await readEntries(client, [accountKey(holder), lineKey])
  const addLine = `add a trustline for ${asset.code}:${asset.issuer}`
  if (!entries.get(accountKey(holder)))
    return `does not exist yet. They must fund it with XLM, and ${addLine}`
  const stored = entries.get(lineKey)?.data
  if (stored?.type !== 'trustline') return `cannot hold ${unit.symbol} yet. They must ${addLine}`
  const { flags, limit, balance, ext } = stored.trustLine
  if (!(flags & AUTHORIZED)) return notApproved(unit)
  // What their open offers would buy counts against the limit too.
  const room = limit - balance - (ext.type === 'v1' ? ext.v1.liabilities.buying : 0n)
  if (room >= amount) return undefined
  return `has room for ${money(unit, room)} in their trustline, and this sends ${money(unit, amount)}. They must raise its limit`
}

async function assetCause(client: Client, transfer: Suspect, name: string, unit: TokenUnit) {
  const [code = '', issuer] = name.split(':')
  const asset = { code, issuer }
  const troubleOf = transfer.to.startsWith('C') ? contractTrouble : classicTrouble
  const [own, trouble] = await Promise.all([
    contractHolding(client, transfer.token, transfer.from),
    troubleOf(client, transfer, asset, unit),
  ])
  if (own?.isAuthorized === false) {
    const frozen = `The issuer of ${unit.symbol} has frozen this account's balance. Only the issuer can release it.`
    return ['CALL_FAILED', frozen] satisfies Cause
  }
  return (
    shortfall(transfer, own?.amount ?? 0n, unit) ??
    (trouble === undefined ? undefined : ofRecipient(transfer, trouble))
  )
}

async function causeOf(
  client: Client,
  transfer: Suspect,
  given: TokenUnit | undefined,
): Promise<Cause | undefined> {
  const { token, from } = transfer
  const instance = instanceOf(
    (await readEntries(client, [instanceKey(token)])).get(instanceKey(token)),
  )
  const unit = client.tokens.find(({ address }) => address === token) ?? given
  if (!instance) {
    return [
      'CALL_FAILED',
      `The token ${unit?.symbol ?? token} has no contract on this network. Check its issuer and the letter case of its code.`,
    ]
  }
  const name = assetName(instance)
  if (name)
    return assetCause(client, transfer, name, {
      symbol: unit?.symbol ?? name,
      decimals: ASSET_DECIMALS,
    })
  const balance = await balanceOf(client, token, from)
  return shortfall(transfer, balance, unit ?? { symbol: `base units of ${token}`, decimals: 0 })
}

/**
 * The error of a failed simulation, in words that say whose trouble it is and what they must do.
 * Any other error, and one whose cause cannot be found, is returned as it is.
 */
export async function withCause(
  client: Client,
  error: unknown,
  transfers: readonly Transfer[],
  unit?: TokenUnit,
): Promise<unknown> {
  if (!(error instanceof StarlatchError)) return error
  if (error.code !== 'CALL_FAILED' && error.code !== 'INSUFFICIENT_BALANCE') return error
  const { failure } = error
  const suspects = transfers.filter(
    ({ isDirect, token }) =>
      (isDirect && transfers.length === 1) ||
      (failure?.contract === token && (isDirect || failure.method === 'transfer')),
  )
  const totalOf = (token: string) =>
    sum(suspects.filter((other) => other.token === token).map(({ amount }) => amount))
  for (let first = 0; first < suspects.length; first += SUSPECTS_AT_ONCE) {
    const causes = await Promise.all(
      suspects
        .slice(first, first + SUSPECTS_AT_ONCE)
        .map((transfer) => ({ ...transfer, total: totalOf(transfer.token) }))
        .map((suspect) => causeOf(client, suspect, unit).catch(() => undefined)),
    )
    const cause = causes.find((found) => found !== undefined)
    if (cause) return new StarlatchError(...cause, { failure, cause: error })
  }
  return error
}
