// Two facilitators on one PostgreSQL.
import { expect, test } from 'vitest'
import {
  balanceOf,
  fundedAccount,
  fundedKey,
  serverOn,
  testKey,
  useLocalnet,
  usePostgres,
} from '#support'
import { facilitatorAt } from '../support/x402.ts'
import { paymentBy, reasonIn } from '../x402/payments.ts'

const net = await useLocalnet({ ledgerMs: 200 })
const postgres = await usePostgres()

test('a payment that both get at the same moment settles once, and one request is told so', async () => {
  const shared = {
    x402: true,
    database: await postgres.database(),
    signingKey: fundedKey(net),
    relayer: { sponsorKey: fundedKey(net), accountCode: 'any' },
  }
  const facilitators = [await serverOn(net, shared), await serverOn(net, shared)].map(facilitatorAt)
  const payers = [fundedKey(net), await fundedAccount(net, { signer: testKey() })]
  const payTo = fundedKey(net).publicKey
  const before = await balanceOf(net, payTo)

  async function race(payer) {
    const payment = await paymentBy(net, payer, { payTo })
    const resigned = await paymentBy(net, payer, {
      payTo,
      nonce: payment.nonce,
      credentials: 'legacy',
    })
    const asked = facilitators.flatMap(({ settle }) => [settle(payment), settle(resigned)])
    const settled = (await Promise.all(asked)).map(reasonIn).sort()
    const verified = await Promise.all(facilitators.map(({ verify }) => verify(payment)))
    return [...settled, ...verified.map(reasonIn)]
  }
  const outcomes = await Promise.all([...payers, ...payers, ...payers, ...payers].map(race))
  expect(outcomes).toEqual(Array(8).fill(['OK', ...Array(5).fill('duplicate_settlement')]))
  expect(await balanceOf(net, payTo)).toBe(before + 8n * 5n)
})
