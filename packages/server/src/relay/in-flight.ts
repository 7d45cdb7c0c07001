// Counts an account's unfinished jobs against its limits and its balance, as if they had landed.

import {
  type AccountSnapshot,
  type Context as CallNode,
  contextsOf,
  type Entry,
  formatAmount,
  isLoadable,
  judgeClaim,
  type LedgerMoment,
  proofFromScVal,
  read,
  StarlatchError,
  sc,
  sum,
  unitOf,
} from '@starlatch/core'
import { type NamedNetwork, readContract, readStateFor } from '@starlatch/rpc'

const contextsIn = ({ invocation }: Entry) => (isLoadable(invocation) ? contextsOf(invocation) : [])

export function transferOf(context: CallNode, account: string) {
  if (context.type !== 'call' || context.method !== 'transfer') return undefined
  const transfer = read.attempt(() => ({
    from: read.address(context.args[0]),
    to: read.address(context.args[1]),
    amount: read.i128(context.args[2]),
  }))
  return transfer?.from === account ? { ...transfer, token: context.contract } : undefined
}

const transfersIn = (entries: readonly Entry[]) =>
  entries.flatMap((entry) =>
    contextsIn(entry).flatMap((context) => transferOf(context, entry.address) ?? []),
  )

/** Their signatures were checked when they were taken. */
function claimOf(entry: Entry, snapshot: AccountSnapshot, ledger: LedgerMoment) {
  const { ruleIds = [], signatures = [] } = proofFromScVal(entry.signature) ?? {}
  return judgeClaim({
    snapshot,
    ledger,
    ruleIds,
    contexts: contextsIn(entry),
    signers: signatures.map(({ signer }) => signer),
  })
}

async function evaluate(
  network: NamedNetwork,
  pending: readonly Entry[],
  entries: readonly Entry[],
) {
  const { snapshots, ledger } = await readStateFor(network, [...pending, ...entries])
  let snapshot = snapshots[0] as AccountSnapshot
  // An entry whose nonce is spent has landed, and the chain counts it already.
  const ahead = pending.filter(({ nonce }) => !snapshot.nonces.get(nonce))
  const refused = (code: StarlatchError['code'], reason: string) => ({
    ahead: ahead.length,
    refusal: new StarlatchError(code, `${reason} That counts ${ahead.length} in flight.`),
  })
  for (const entry of snapshot.code === 'account' ? [...ahead, ...entries] : []) {
    const verdict = claimOf(entry, snapshot, ledger)
    if (verdict.verdict === 'allowed') snapshot = verdict.after
    if (verdict.verdict === 'denied' && entries.includes(entry))
      return refused(verdict.code, verdict.reason)
  }
  const earlier = new Set(transfersIn(ahead).map(({ token }) => token))
  for (const token of new Set(transfersIn(entries).map((transfer) => transfer.token))) {
    if (!earlier.has(token) || snapshot.contracts[token] !== 'asset') continue
    const needed = sum(
      transfersIn([...ahead, ...entries]).flatMap((transfer) =>
        transfer.token === token ? [transfer.amount] : [],
      ),
    )
    const balance = read.i128(
      await readContract(network, {
        contract: token,
        method: 'balance',
        args: [sc.address(snapshot.address)],
      }),
    )
    const { symbol, decimals } = unitOf(snapshot, token)
    if (needed > balance)
      return refused(
        'INSUFFICIENT_BALANCE',
        `The account has ${formatAmount(balance, decimals)} ${symbol}, and would need ${formatAmount(needed, decimals)}.`,
      )
  }
  return { ahead: ahead.length, refusal: undefined }
}

/** Both lists are one account's entries. Throws if the new ones must fail once the pending ones have landed. */
export async function assertRoomFor(
  network: NamedNetwork,
  pending: readonly Entry[],
  entries: readonly Entry[],
): Promise<void> {
  if (pending.length === 0 || entries.length === 0) return
  if (entries.some(({ nonce }) => pending.some((other) => other.nonce === nonce))) {
    throw new StarlatchError(
      'NONCE_USED',
      'An entry with this nonce is in flight, in another request.',
    )
  }
  // One that lands between two reads is counted twice. So a refusal stands only if none did.
  for (let before = await evaluate(network, pending, entries); before.refusal; ) {
    const again = await evaluate(network, pending, entries)
    if (again.refusal && again.ahead >= before.ahead) throw again.refusal
    before = again
  }
}
