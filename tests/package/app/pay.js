// Usage: node pay.js URL. Pays 6.5 XLM from a new account, and prints what is left.
import { createAccount, createClient, getBalance, pay } from 'starlatch'
import { testPasskey } from 'starlatch/testing'

const url = process.argv[2]
const client = await createClient({ url })
const account = await createAccount(client, { signer: await testPasskey() })
await fetch(`${url}/friendbot?addr=${account.address}`)
await pay(account, { token: 'XLM', to: client.contracts.factory, amount: '6.5' })
console.log((await getBalance(account, 'XLM')).amount)
