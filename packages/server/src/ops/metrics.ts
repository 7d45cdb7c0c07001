import { Counter, Gauge, Histogram, Registry } from 'prom-client'

export type Metrics = ReturnType<typeof createMetrics>

export function createMetrics() {
  const registry = new Registry()
  const named = <Label extends string>(name: string, help: string, ...labelNames: Label[]) => ({
    name: `starlatch_${name}`,
    help,
    labelNames,
    registers: [registry],
  })
  return {
    registry,
    requests: new Histogram(
      named('http_request_seconds', 'Requests, by route and status', 'method', 'route', 'status'),
    ),
    verdicts: new Counter(named('verdicts_total', 'Verdicts on signed calls', 'verdict', 'by')),
    relays: new Counter(named('relays_total', 'Relay jobs that this instance ended', 'status')),
    fees: new Counter(
      named('fees_stroops_total', 'Fees paid for the jobs that this instance ended'),
    ),
    x402: new Counter(
      named(
        'x402_answers_total',
        "The facilitator's answers: ok, or the reason",
        'route',
        'result',
      ),
    ),
    unfinishedJobs: new Gauge(named('relay_jobs_unfinished', 'Relay jobs that are queued or sent')),
    budget: new Gauge(named('budget_stroops', "The day's budget for fees", 'budget')),
    budgetUsed: new Gauge(
      named('budget_used_stroops', 'What all instances have paid or hold of it', 'budget'),
    ),
    accountQuota: new Gauge(
      named('new_accounts_quota', 'The accounts that may be created in a day'),
    ),
    newAccounts: new Gauge(
      named('new_accounts_today', 'The accounts that have been created today'),
    ),
    overBudget: new Counter(
      named('budget_refusals_total', 'Calls that a budget or a quota refused'),
    ),
    sponsorBalance: new Gauge(named('sponsor_balance_stroops', "The sponsor's XLM")),
    contractLife: new Gauge(
      named(
        'contracts_live_ledgers',
        'Ledgers until the first of the configured contracts, or its code, is archived',
      ),
    ),
    nodeUp: new Gauge(named('node_up', 'Whether the RPC node answers, and keeps up')),
    indexLag: new Gauge(named('index_lag_ledgers', 'How far the index is behind the node')),
    indexGaps: new Gauge(named('index_gaps', 'Spans of ledgers that the index could not read')),
    deliveries: new Counter(named('webhook_attempts_total', 'Webhook attempts', 'result')),
  }
}
