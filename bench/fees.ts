// What a payment costs under a limit, as the window fills. The figures are the host's, not the machine's.
import assert from 'node:assert/strict'
import { xdr } from '@stellar/stellar-sdk'
import { type Account, grantSession, pay, StarlatchError } from 'starlatch'
import { fundedAccount, fundedKey, testKey } from 'starlatch/testing'
import { getTransaction } from '../packages/rpc/src/index.ts'
import { startChain } from './chain.ts'
import { type Result, within } from './measure.ts'
import { stockSession } from './stock-session.ts'

const PAYMENTS = 10_000
const stroops = (fee: number) => `${fee.toLocaleString('en')} stroops`

export async function run(): Promise<Result[]> {
  let now = Date.now()
  const chain = await startChain({ now: () => now })
  const owner = await fundedAccount(chain)
  const { publicKey: to } = fundedKey(chain)

  /** The resource fee that the ledger charged, after its refund. */
  async function feeOf(account: Account): Promise<number> {
    // One payment in each ledger of five seconds: 10,000 of them fit in a day.
    now += 5000
    const { hash } = await pay(account, { token: 'XLM', to, amount: '0.01' })
    const meta = xdr.TransactionMeta.fromXdr(
      (await getTransaction(chain, hash)).resultMetaXdr ?? '',
      'base64',
    )
    assert(meta.type === 'v4' && meta.value.sorobanMeta?.ext.type === 'v1')
    const fees = meta.value.sorobanMeta.ext.value
    return Number(
      fees.totalNonRefundableResourceFeeCharged + fees.totalRefundableResourceFeeCharged,
    )
  }

  /** Pays until the last payment, or until the policy has no room for another. */
  async function feesOf(account: Account): Promise<number[]> {
    const fees: number[] = []
    try {
      while (fees.length < PAYMENTS) fees.push(await feeOf(account))
    } catch (error) {
      if (!(error instanceof StarlatchError && error.code === 'LIMIT_HISTORY_FULL')) throw error
    }
    return fees
  }

  await feeOf(owner)
  const plain = await feeOf(owner)

  const stock = await feesOf(await stockSession(owner))

  const key = testKey()
  await grantSession(owner, {
    key: key.publicKey,
    expiresIn: '7d',
    spend: [{ token: 'XLM', limit: '1000', per: '1d' }],
  })
  const fees = await feesOf({ ...owner, signers: [key] })
  chain.close()

  assert.equal(fees.length, PAYMENTS)
  const [second = 0, last = 0] = [fees[1], fees.at(-1)]
  const mean = Math.round(fees.reduce((sum, fee) => sum + fee) / PAYMENTS)
  const compare = (work: string, ours: number, peer: number, times?: number) =>
    within(work, { ours, peer }, times, stroops)
  return [
    compare('Fee of the 10,000th payment in a window, against the 2nd', last, second, 1.05),
    compare('The same, against a plain passkey payment', last, plain, 2),
    compare('The mean of all 10,000, against a plain passkey payment', mean, plain),
    compare("The 2nd, against the stock limit's 2nd", second, stock[1] ?? 0),
    compare(
      `The 10,000th, against the stock limit's last, number ${stock.length}`,
      last,
      stock.at(-1) ?? 0,
    ),
  ]
}
