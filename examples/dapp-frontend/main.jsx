// A page that creates an account with a passkey, pays from it, and lends a key to an agent.
// Run `npm start` first, then: npx vite examples/dapp-frontend
import { createRoot } from 'react-dom/client'
import { createClient, grantSession, pay } from 'starlatch'
import { StarlatchProvider, useAccount, useAction, useBalances, useRules } from 'starlatch/react'

const url = import.meta.env.VITE_STARLATCH_URL ?? 'http://localhost:4747'

/** Runs `action` with what was typed into `fields`, and shows a refusal in the library's words. */
function Form({ button, fields = [], action }) {
  const { run, pending, error } = useAction(action)
  return (
    <form action={(data) => run(Object.fromEntries(data))}>
      {fields.map((name) => (
        <label key={name}>
          {name} <input name={name} required />
        </label>
      ))}
      <button type="submit" disabled={pending}>
        {button}
      </button>
      {error && <p role="alert">{error.message}</p>}
    </form>
  )
}

function Wallet({ account }) {
  const balances = useBalances().data ?? []
  const sessions = useRules().data?.filter(({ role }) => role === 'session') ?? []
  const lend = ({ key }) =>
    grantSession(account, {
      key,
      expiresIn: '7d',
      spend: [{ token: 'XLM', limit: '10', per: '1d' }],
    })
  return (
    <>
      <h1>{account.address}</h1>
      <p>{balances.map(({ amount, token }) => `${amount} ${token.symbol}`).join(', ')}</p>
      <Form
        button="Get test XLM"
        action={() => fetch(`${url}/friendbot?addr=${account.address}`)}
      />
      <Form
        button="Pay XLM"
        fields={['to', 'amount']}
        action={({ to, amount }) => pay(account, { token: 'XLM', to, amount })}
      />
      <Form button="Grant 10 XLM a day" fields={['key']} action={lend} />
      {sessions.map(({ ruleId, description }) => (
        <p key={ruleId}>{description.join(' ')}</p>
      ))}
    </>
  )
}

function App() {
  const { account, status, create, connect } = useAccount()
  if (status === 'restoring') return <p>Loading…</p>
  if (account) return <Wallet account={account} />
  return (
    <>
      <Form button="Create an account" action={() => create({ userName: 'Example dapp' })} />
      <Form button="I have a passkey" action={() => connect()} />
    </>
  )
}

const root = createRoot(document.getElementById('app'))
createClient({ url }).then(
  (client) =>
    root.render(
      <StarlatchProvider client={client}>
        <App />
      </StarlatchProvider>,
    ),
  (error) => root.render(<p role="alert">{error.message}</p>),
)
