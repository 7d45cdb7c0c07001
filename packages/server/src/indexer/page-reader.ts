// Looks up what a page of events needs, and turns it into facts. It makes one call at a time, which
// leaves most of a provider's limit to the relayer, and it keeps each answer if a later call fails.
import type { Client } from '@starlatch/client'
import { read, ruleSignerFromScVal } from '@starlatch/core'
import { noteLedger } from '@starlatch/rpc'
import type { Context } from '../context.ts'
import { type Authorization, authorizationOf, verifiersIn } from './authorization.ts'
import type { ChainEvent } from './chain-event.ts'
import { type Evidence, type Fact, factsOf, isOwnPolicyEvent } from './facts.ts'
import { type KindMemory, kindReader } from './kinds.ts'
import { readStockLimits, type StockLimits } from './limits.ts'
import { movementOf } from './payments.ts'
import { ACCOUNT_EVENTS, type Scope, TOKEN_EVENTS } from './scope.ts'
import { type WrittenGrant, writtenGrants } from './silent-limits.ts'
import { type RawTransaction, transactionFetcher } from './transactions.ts'

/** After this many calls for transactions, what they gave is handed over to be stored. */
const CALLS_PER_STEP = 8

export interface Step {
  readonly facts: readonly Fact[]
  /** The id of the last event that the facts cover, unless they cover the rest of the page. */
  readonly upTo: string | undefined
}

/** Gives the facts of some of the page's events after a cursor. It can be called again after it fails. */
export type PageReader = (cursor: string) => Promise<Step>

/** The addresses for which an event would count, if they were accounts. */
function subjectsOf(client: Client, event: ChainEvent): string[] {
  if (ACCOUNT_EVENTS.includes(event.name)) return [event.contract]
  if (isOwnPolicyEvent(client, event)) return event.parties.slice(0, 1)
  const movement = movementOf(client, event)
  if (!movement) return []
  return movement.isNamed ? [movement.from, movement.to] : [movement.from]
}

function verifierOf({ name, value }: ChainEvent): string[] {
  if (name !== 'signer_registered') return []
  const signer = read.attempt(() => ruleSignerFromScVal(read.field(value, 'signer')))
  return signer?.type === 'external' ? [signer.verifier] : []
}

export function pageReader(
  context: Context,
  scope: Scope,
  memory: KindMemory,
  page: readonly ChainEvent[],
): PageReader {
  const { client, db } = context
  // The node that is asked for entries can be behind the one that gave the events, and what the index
  // takes for missing it drops for good.
  noteLedger(client, page.at(-1)?.ledger ?? 0)
  for (const { name, contract } of page) if (name === 'executable_update') memory.delete(contract)
  const isFollowed = (address: string) => address.startsWith('C') && scope.hasAccount(address)
  const events = page
    .filter(({ name, contract }) => !TOKEN_EVENTS.includes(name) || scope.hasToken(contract))
    .filter((event) => subjectsOf(client, event).some(isFollowed))
  const kindsOf = kindReader(client, memory)
  const fetchSome = transactionFetcher(client)
  const authorizations = new Map<string, Authorization>()
  const grants = new Map<string, WrittenGrant[]>()
  const transactions = Map.groupBy(events, ({ hash }) => hash)
  let stockLimits: StockLimits | undefined
  let evidence: Evidence | undefined

  function take(hash: string, transaction: RawTransaction): void {
    const policy = client.contracts.permissionsPolicyV2
    authorizations.set(hash, authorizationOf(transaction))
    if (policy) grants.set(hash, writtenGrants(transaction, policy))
  }

  async function gather(): Promise<Evidence> {
    const subjects = new Set(
      events.flatMap((event) => subjectsOf(client, event)).filter(isFollowed),
    )
    const rows = await db
      .selectFrom('accounts')
      .selectAll()
      .where('address', 'in', ['', ...subjects])
      .execute()
    const indexed = new Set(rows.map(({ address }) => address))
    // One that is not stale has been seen to be an account, and has not changed its code since.
    const accounts = new Set(rows.filter(({ stale }) => !stale).map(({ address }) => address))
    const others = [...subjects].filter((address) => !accounts.has(address))
    const policyEvents = events.filter((event) => isOwnPolicyEvent(client, event))
    // Both are asked for in one tick, and so in one request.
    const [kinds, limits] = await Promise.all([
      kindsOf([...others, ...events.flatMap(verifierOf)]),
      stockLimits ?? readStockLimits(client, policyEvents).then((found) => (stockLimits = found)),
    ])
    for (const address of others) {
      // An account that has since changed its code was still an account when its earlier events happened.
      const wasAccount = kinds[address] === 'unknown' && indexed.has(address)
      if (wasAccount || kinds[address]?.startsWith('account')) accounts.add(address)
    }
    const undeployed = new Set(others.filter((address) => kinds[address] === 'missing'))
    return {
      kinds,
      accounts,
      undeployed,
      stockLimits: limits,
      authorizations,
      grants,
      transactions,
    }
  }

  return async (cursor) => {
    const rest = events.filter(({ id }) => id > cursor)
    if (rest.length === 0) return { facts: [], upTo: undefined }
    evidence ??= await gather()
    const known = evidence
    const payments = rest.filter((event) =>
      known.accounts.has(movementOf(client, event)?.from ?? ''),
    )
    const oneEach = [...new Map(payments.map((event) => [event.hash, event])).values()]
    const lacking = () => oneEach.filter(({ hash }) => !authorizations.has(hash))
    /** A step ends between transactions. */
    function ready(): ChainEvent[] {
      const [next] = lacking()
      return next
        ? rest.slice(
            0,
            rest.findIndex(({ hash }) => hash === next.hash),
          )
        : rest
    }

    try {
      for (let calls = 0; calls < CALLS_PER_STEP && lacking().length > 0; calls++) {
        const found = await fetchSome(lacking())
        for (const { hash } of lacking()) {
          const transaction = found.get(hash)
          if (transaction) take(hash, transaction)
        }
      }
    } catch (error) {
      // What is ready is stored first. The next step meets the fault again, if it lasts.
      if (ready().length === 0) throw error
    }
    const kinds = await kindsOf([...authorizations.values()].flatMap(verifiersIn))
    const done = ready()
    return {
      facts: done.flatMap((event) => factsOf(client, event, { ...known, kinds })),
      upTo: done.length < rest.length ? done.at(-1)?.id : undefined,
    }
  }
}
