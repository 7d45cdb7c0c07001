import type { Command } from 'commander'
import { stateOption } from '../buying/options.ts'
import { type Logged, readPurchases } from '../buying/purchase-log.ts'
import { command, print, wholeNumber } from '../command.ts'

interface PurchasesOptions {
  readonly json?: boolean
  readonly state?: string
  readonly limit?: number
}

function line({ at, result, code, price, token, payee, url, hash }: Logged): string {
  const time = at.replace(/T(.{8}).*Z$/, ' $1 UTC')
  const money = price && `${price} ${token} to ${payee}`
  return [time, result, code, money, url, hash].filter(Boolean).join('  ')
}

async function list(options: PurchasesOptions): Promise<void> {
  const { purchases: all, skipped } = await readPurchases(options.state)
  if (skipped > 0) console.error(`Warning: lines of the log that are torn or damaged: ${skipped}.`)
  const purchases = all.slice(0, options.limit)
  const lines = purchases.length > 0 ? purchases.map(line) : 'There are no purchases.'
  print(options, { purchases }, lines)
}

export const purchasesCommand = (): Command =>
  command('purchases', 'List what "fetch" and "mcp" have bought, the newest first', 'purchases')
    .addOption(stateOption())
    .option('--limit <count>', 'only this many', wholeNumber(2 ** 32, 1))
    .action(list)
