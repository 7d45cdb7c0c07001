import {
  type Account,
  type Client,
  connectPasskey,
  createAccount,
  getBalance,
  grantSession,
  pay,
  paymentCall,
  sendUnchecked,
  signUnchecked,
} from '@starlatch/client'
import { ed25519Signer, generateSecret } from '@starlatch/core'
import { registerPasskey } from '@starlatch/passkey'
import { useState } from 'react'

const agentKey = ed25519Signer(generateSecret())
const fund = (address: string) => fetch(`/friendbot?addr=${address}`)

export function App({ client }: { client: Client }) {
  const [account, setAccount] = useState<Account>()
  const [balance, setBalance] = useState('')
  const [log, setLog] = useState<string[]>([])
  const say = (line: string) => setLog((lines) => [...lines, `${lines.length + 1}. ${line}`])
  const attempt = (who: string, action: () => Promise<unknown>) =>
    action().then(
      () => say(`${who}: done`),
      (error) => say(`${who}: ${error.code}. ${error.message}`),
    )
  const show = async (next: Account) => {
    setBalance((await getBalance(next, 'XLM')).amount)
    setAccount(next)
  }
  const create = async () => {
    const made = await createAccount(client, {
      signer: await registerPasskey({ userName: 'Starlatch account' }),
    })
    await Promise.all([fund(made.address), fund(agentKey.publicKey)])
    await show(made)
  }
  const demonstrate = async (owner: Account) => {
    const payment = { token: 'XLM', to: agentKey.publicKey, amount: '6' }
    await attempt('You pay 6 XLM', () => pay(owner, payment))
    const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
    const { ruleId } = await grantSession(owner, {
      key: agentKey.publicKey,
      expiresIn: '7d',
      spend,
    })
    const agent = { ...owner, signers: [agentKey] }
    await attempt('The agent pays 6 XLM', () => pay(agent, payment))
    const over = await signUnchecked(agent, await paymentCall(agent, payment), [ruleId])
    await attempt('6 more, through the server', () => client.submit(over))
    await attempt('6 more, straight to the chain', () => sendUnchecked(client, agentKey, over))
    await show(owner)
  }
  return (
    <main>
      <h1>Starlatch</h1>
      {account ? (
        <>
          <p>
            {account.address} has {balance} XLM
          </p>
          <button
            type="button"
            onClick={() => attempt('Demonstration', () => demonstrate(account))}
          >
            Pay, then lend an agent 10 XLM a day
          </button>
        </>
      ) : (
        <>
          <button type="button" onClick={() => attempt('Create', create)}>
            Create an account
          </button>
          <button
            type="button"
            onClick={() => attempt('Open', async () => show(await connectPasskey(client)))}
          >
            Use my passkey
          </button>
        </>
      )}
      <div role="log">
        {log.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </div>
    </main>
  )
}
