// Which queued job gets a free channel. Accounts take turns, so no queue holds up another account's.
import type { Tables } from '../store/schema.ts'

/** How a job stands to the other jobs of its account. */
export const EXCLUSIVE = {
  no: 0,
  /** It is in flight alone. Later jobs wait for it, or a stream of them would keep it out for good. */
  yes: 1,
  /** The same, and it goes before all that are queued: a revocation must not wait for the key that it revokes. */
  first: 2,
}

/** The columns of an unfinished job that decide its place. */
export const LINE_COLUMNS = [
  'id',
  'account',
  'channel',
  'exclusive',
  'created_at',
  'served_at',
] as const

export type InLine = Pick<Tables['relay_jobs'], (typeof LINE_COLUMNS)[number]>

const isFirst = ({ exclusive }: InLine) => exclusive === EXCLUSIVE.first

function holdsBack(other: InLine, job: InLine): boolean {
  if (other.id === job.id) return false
  if (job.exclusive === EXCLUSIVE.no && other.exclusive === EXCLUSIVE.no) return false
  if (other.channel !== null) return true
  if (isFirst(other) !== isFirst(job)) return isFirst(other)
  return other.exclusive !== EXCLUSIVE.no && other.created_at < job.created_at
}

/** Whether one of `own`, its account's unfinished jobs, must go before it. */
export const mustWait = (job: InLine, own: readonly InLine[]): boolean =>
  own.some((other) => holdsBack(other, job))

/** An account's jobs that could be sent now. Each has its rank: the channels that the account would hold before it. */
function readyOf(own: readonly InLine[]) {
  const queued = own.filter(({ channel }) => channel === null)
  const held = own.length - queued.length
  const since = Math.min(...queued.map((job) => job.served_at ?? job.created_at))
  const ready = queued.filter((job) => !mustWait(job, own))
  // Once one is sent, a job that must be alone is no longer ready, and nothing is if that one was such.
  const isAlone = ready[0]?.exclusive !== EXCLUSIVE.no
  const together = isAlone
    ? ready.slice(0, 1)
    : ready.filter((job) => job.exclusive === EXCLUSIVE.no)
  return together.map((job, i) => ({ job, rank: held + i, since }))
}

/**
 * The jobs that are due the free channels. The account that holds the fewest goes first, and of
 * those the one that has waited longest since its last turn.
 */
export function nextInLine(unfinished: readonly InLine[], free: number): InLine[] {
  // Every instance must come to the same order, or each could wait for the other.
  const byAge = unfinished.toSorted((a, b) => a.created_at - b.created_at || (a.id < b.id ? -1 : 1))
  const byAccount = Map.groupBy(byAge, ({ account }) => account)
  return [...byAccount.values()]
    .flatMap(readyOf)
    .sort((a, b) => a.rank - b.rank || a.since - b.since)
    .slice(0, free)
    .map(({ job }) => job)
}
