import { readClassicAccount } from '@starlatch/rpc'
import { Account, Asset, Keypair, Operation, TransactionBuilder } from '@stellar/stellar-sdk'
import { afterAll, expect, test, vi } from 'vitest'
import { closing, fundedKey, latestLedger } from '#support'
import { createLocalnet } from '../index.ts'

vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
afterAll(() => vi.useRealTimers())

test('on a timer, one transaction of each source waits for the ledger, and ten times the bid replaces it', async () => {
  const net = await closing(createLocalnet({ ledgerMs: 5000 }))
  const [alice, bob] = [fundedKey(net), fundedKey(net)].map(({ secret }) =>
    Keypair.fromSecret(secret),
  )
  const payment = async (from, amount) => {
    const source = new Account(
      from.publicKey(),
      String((await readClassicAccount(net, from.publicKey())).seqNum),
    )
    const tx = new TransactionBuilder(source, { ...net, fee: '100' })
      .addOperation(
        Operation.payment({ destination: alice.publicKey(), asset: Asset.native(), amount }),
      )
      .setTimeout(0)
      .build()
    tx.sign(from)
    return tx
  }
  const bumped = (tx, fee) => {
    const bump = TransactionBuilder.buildFeeBumpTransaction(bob, fee, tx, net.networkPassphrase)
    bump.sign(bob)
    return bump
  }
  const send = (tx) => net.rpc.request('sendTransaction', { transaction: tx.toXdr() })
  const [first, start] = [await payment(alice, '1'), await latestLedger(net)]
  const replies = []
  for (const tx of [
    first,
    first,
    await payment(alice, '2'),
    bumped(first, '999'),
    bumped(first, '1000'),
    await payment(bob, '1'),
  ])
    replies.push(await send(tx))
  expect(replies.map(({ status }) => status)).toEqual([
    'PENDING',
    'DUPLICATE',
    'TRY_AGAIN_LATER',
    'ERROR',
    'PENDING',
    'PENDING',
  ])

  const records = () =>
    Promise.all(
      [replies[0], replies[5]].map(({ hash }) => net.rpc.request('getTransaction', { hash })),
    )
  expect(await records()).toMatchObject([{ status: 'NOT_FOUND' }, { status: 'NOT_FOUND' }])
  vi.advanceTimersByTime(10_000)
  expect(await records()).toMatchObject([
    { ledger: start + 1, applicationOrder: 1, feeBump: true },
    { ledger: start + 1, applicationOrder: 2 },
  ])
  expect(await latestLedger(net)).toBe(start + 2)
})
