import { createAccount, createClient, getBalances } from '@starlatch/client'
import { expect, test } from 'vitest'
import { closing, fundedAccount, fundedKey, startLocalnet, testKey } from '#support'

test.each([1, 2])(
  'on the rough localnet with seed %i, what is funded can be used at once',
  async (seed) => {
    const net = await closing(
      startLocalnet({ rough: true, seed, ledgerMs: 200, prices: 'mainnet' }),
    )
    const { address } = await fundedAccount(net)
    // Another client has seen nothing, and takes the word of whichever node answers.
    const client = await createClient({ url: net.url, feePayer: fundedKey(net) })
    const balances = await getBalances({ client, address })
    expect(balances.map(({ amount }) => amount)).toEqual(['10000', '10000'])
    expect((await createAccount(client, { signer: testKey() })).address).toMatch(/^C/)
  },
)
