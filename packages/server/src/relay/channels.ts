// The network takes one transaction at a time from an account, so each job in flight has a channel
// account as its source. A channel holds only its reserve: the sponsor pays, by a fee bump.

import { type Ed25519Signer, ed25519Signer, StarlatchError } from '@starlatch/core'
import {
  accountKey,
  BASE_RESERVE,
  confirmingAbsence,
  type Network,
  readClassicAccount,
  readEntries,
  sendOperations,
  spendableOf,
  toAccountId,
  xlm,
} from '@starlatch/rpc'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Context } from '../context.ts'
import { deriveSecret } from '../derive-secret.ts'
import type { RelayerSettings } from './options.ts'

/** What any account must hold. */
const RESERVE_STROOPS = 2n * BASE_RESERVE

export type ChannelKeys = ReadonlyMap<string, Ed25519Signer>

/** They come from the sponsor's key, so every instance has the same ones and none is stored. */
export async function channelKeys({
  sponsor,
  channels,
}: Pick<RelayerSettings, 'sponsor' | 'channels'>): Promise<ChannelKeys> {
  // A longer secret begins with the shorter one, so a change of `channels` keeps the first keys.
  const seeds = await deriveSecret(sponsor, 'Starlatch channel keys, version 1', 32 * channels)
  const keys = Array.from({ length: channels }, (_, i) =>
    ed25519Signer(StrKey.encodeEd25519SecretSeed(seeds.subarray(32 * i, 32 * (i + 1)))),
  )
  return new Map(keys.map((key) => [key.publicKey, key]))
}

/** A creation that fails in a ledger still costs its fee, and would be tried again every second. */
async function assertCanFund(
  network: Network,
  { sponsor, maxFee }: RelayerSettings,
  channels: number,
): Promise<void> {
  const account = await readClassicAccount(network, sponsor.publicKey)
  const needed = RESERVE_STROOPS * BigInt(channels) + BigInt(maxFee)
  const lacking = needed - (account ? spendableOf(account) : -RESERVE_STROOPS)
  if (lacking > 0n) {
    throw new StarlatchError(
      'PAYER_UNFUNDED',
      `The sponsor ${sponsor.publicKey} needs ${xlm((account?.balance ?? 0n) + lacking)} to create ${channels} channels.`,
    )
  }
}

/** Creates the channels that do not exist. Two instances may both try: one fails, and finds them there next time. */
export async function ensureChannels(
  { client, db }: Context,
  settings: RelayerSettings,
  keys: ChannelKeys,
): Promise<void> {
  const known = new Set(
    (await db.selectFrom('relay_channels').select('address').execute()).map(
      ({ address }) => address,
    ),
  )
  const wanted = [...keys.keys()].filter((address) => !known.has(address))
  if (wanted.length === 0) return
  const found = await readEntries(client, wanted.map(accountKey))
  const operations = wanted
    .filter((address) => !found.get(accountKey(address)))
    .map((address) =>
      xdr.OperationBody.createAccount(
        new xdr.CreateAccountOp({
          destination: toAccountId(address),
          startingBalance: RESERVE_STROOPS,
        }),
      ),
    )
  if (operations.length > 0) {
    const { sponsor: payer, maxFee } = settings
    await confirmingAbsence(client, () => assertCanFund(client, settings, operations.length))
    await sendOperations(client, { payer, operations, maxFee: BigInt(maxFee) })
  }
  const rows = wanted.map((address) => ({ address, job_id: null, sequence: null }))
  await db
    .insertInto('relay_channels')
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .execute()
}
