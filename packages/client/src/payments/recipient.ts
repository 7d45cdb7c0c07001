// Recipients that the chain would pay, and at which the money would be lost.
import { type Allowance, type ContractKind, StarlatchError } from '@starlatch/core'
import {
  accountKey,
  assetName,
  instanceKey,
  instanceOf,
  readEntries,
  toAccountId,
} from '@starlatch/rpc'
import { Networks } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Client } from '../client.ts'
import { holderOf, type Transfer } from './transfers.ts'

type Entries = Awaited<ReturnType<typeof readEntries>>

type Destination = Pick<Transfer, 'token' | 'to' | 'isDirect'>

/** SEP-29: an account that many people share sets this entry to "1". */
const memoFlagKey = (address: string) =>
  xdr.LedgerKey.data(
    new xdr.LedgerKeyData({ accountId: toAccountId(address), dataName: 'config.memo_required' }),
  )

const keysFor = ({ token, to }: Destination) =>
  to.startsWith('C')
    ? [instanceKey(to)]
    : [accountKey(holderOf(to)), memoFlagKey(holderOf(to)), instanceKey(token)]

const unsafe = (to: string, why: string) =>
  new StarlatchError('UNSAFE_RECIPIENT', `The recipient ${to} ${why}.`)

const notFound = (why: string) =>
  new StarlatchError(
    'RECIPIENT_NOT_FOUND',
    `${why} Check the address, and that it is for this network.`,
  )

/** All code that Starlatch knows, but for an account's, has no function that moves a token. */
const cannotSpend = (kind: ContractKind) => kind !== 'unknown' && !kind.startsWith('account')

/** The localnet's money is play money, and test suites pay these two in place of a shop. */
const isTestShop = ({ networkPassphrase, contracts }: Client, address: string) =>
  networkPassphrase === Networks.STANDALONE &&
  [contracts.factory, contracts.webAuth].includes(address)

function contractRefusal(client: Client, { to, isDirect }: Destination, entries: Entries) {
  const kind = instanceOf(entries.get(instanceKey(to)))?.kind
  const isNamedToken = client.tokens.some(({ address }) => address === to)
  // A contract may have itself paid though it is a token, as a vault does.
  if (kind === 'asset' || (isDirect && isNamedToken))
    return unsafe(to, "is a token's contract, where the money would be lost")
  if (kind && cannotSpend(kind) && !isTestShop(client, to))
    return unsafe(
      to,
      'is a contract that serves accounts and can spend nothing, so the money would be lost',
    )
  // A contract may also pay one that it is about to deploy, or hand the account its change.
  if (!isDirect) return undefined
  return kind
    ? undefined
    : notFound(`No contract is deployed at ${to}, so the money could be lost.`)
}

/** The all-zero key has no secret, and an account with no weight on any key has been locked. */
function nobodySignsFor(address: string, account: xdr.AccountEntry | undefined): boolean {
  if (/^GA{52}WHF$/.test(address)) return true
  return account?.thresholds.value[0] === 0 && account.signers.length === 0
}

function classicRefusal({ token, to, isDirect }: Destination, entries: Entries) {
  const holder = holderOf(to)
  const flag = entries.get(memoFlagKey(holder))?.data
  const flagValue = flag?.type === 'data' ? flag.value.dataValue?.value : undefined
  // An M… address carries an id, which does the memo's job.
  if (to === holder && flagValue && new TextDecoder().decode(flagValue) === '1') {
    return new StarlatchError(
      'MEMO_REQUIRED',
      `The recipient ${to} needs a memo to tell whose money it is, and a payment from a smart account cannot carry one. Ask them for an M… address, and pay that.`,
    )
  }
  // A contract may redeem or burn on purpose.
  if (!isDirect) return undefined
  if (assetName(instanceOf(entries.get(instanceKey(token))))?.endsWith(`:${holder}`))
    return unsafe(to, "is the token's issuer, and what is paid to the issuer is destroyed")
  const stored = entries.get(accountKey(holder))?.data
  const account = stored?.type === 'account' ? stored.account : undefined
  if (nobodySignsFor(holder, account))
    return unsafe(to, 'is an account that no key can sign for, so the money would be lost')
  // A new G… account is made by paying it. Whoever hands out M… addresses has theirs already.
  if (to !== holder && !account)
    return notFound(`The account behind ${to}, ${holder}, does not exist.`)
  return undefined
}

/** Why each of the transfers that looks like a mistake does so. It takes one round trip. */
export async function recipientRefusals(
  client: Client,
  transfers: readonly Destination[],
): Promise<StarlatchError[]> {
  const entries = await readEntries(client, transfers.flatMap(keysFor))
  return transfers.flatMap(
    (transfer) =>
      (transfer.to.startsWith('C')
        ? contractRefusal(client, transfer, entries)
        : classicRefusal(transfer, entries)) ?? [],
  )
}

/** The same for the recipients that a grant lists, each of which is paid directly. */
export const listedRefusals = (
  client: Client,
  spend: readonly Allowance[],
): Promise<StarlatchError[]> =>
  recipientRefusals(
    client,
    spend.flatMap(({ token, to }) => to.map((address) => ({ token, to: address, isDirect: true }))),
  )

/** Whether `unsafe` would get past this error. */
export const isRecipientRefusal = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError &&
  ['MEMO_REQUIRED', 'UNSAFE_RECIPIENT', 'RECIPIENT_NOT_FOUND'].includes(error.code)
