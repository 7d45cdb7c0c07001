import { type Account, estimateFee, isRecipientRefusal, pay } from '@starlatch/client'
import { useAction, useAudit, useBalances } from '@starlatch/react'
import { useContext, useState } from 'react'
import { encode } from 'uqr'
import { FriendbotContext } from '../friendbot.ts'
import { reviewedWith } from '../review.tsx'
import { Button, Card, Choice, Field, Form } from '../ui/controls.tsx'
import { Insist } from '../ui/insist.tsx'
import { Loaded, Problem } from '../ui/states.tsx'
import { grouped, Short, Title } from '../ui/text.tsx'

function Balances({ account }: { account: Account }) {
  const friendbot = useContext(FriendbotContext)
  const funding = useAction(async () => {
    for (const asset of ['XLM', 'USDC']) await friendbot?.(account.address, asset)
  })
  return (
    <Card
      title="Balances"
      aside={
        friendbot && (
          <Button busy={funding.pending} onClick={() => funding.run()}>
            Get test money
          </Button>
        )
      }
    >
      <Loaded query={useBalances()} what="balances">
        {(balances) => (
          <ul className="balances">
            {balances.map(({ token, amount }) => (
              <li key={token.address}>
                <strong>{grouped(amount)}</strong> {token.symbol}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Problem error={funding.error} />
    </Card>
  )
}

function Send({ account }: { account: Account }) {
  const [payment, setPayment] = useState({ token: 'XLM', to: '', amount: '' })
  const [tried, setTried] = useState<typeof payment>()
  const change = (field: keyof typeof payment) => (value: string) =>
    setPayment({ ...payment, [field]: value })
  const sending = useAction(async (unsafe: boolean) => {
    setTried(payment)
    const estimate = () => estimateFee(account, { ...payment, unsafe })
    const { hash } = await pay(reviewedWith(account, { estimate }), { ...payment, unsafe })
    setPayment({ ...payment, to: '', amount: '' })
    return { ...payment, hash }
  })
  const sent = sending.data
  // The way past a refusal is for the payment that was refused, and goes when a field changes.
  const canInsist = isRecipientRefusal(sending.error) && tried === payment
  return (
    <Card title="Send">
      <Form onSubmit={() => sending.run(false)}>
        <Field
          label="To"
          placeholder="G…, M… or C…"
          value={payment.to}
          onChange={change('to')}
          required
        />
        <div className="row">
          <Field
            label="Amount"
            inputMode="decimal"
            value={payment.amount}
            onChange={change('amount')}
            required
          />
          <Choice
            label="Token"
            value={payment.token}
            options={account.client.tokens.map(({ symbol }) => [symbol, symbol])}
            onChange={change('token')}
          />
        </div>
        <Button type="submit" className="primary" busy={sending.pending}>
          Send
        </Button>
        <Problem error={sending.error} />
        {canInsist && <Insist verb="Send" onInsist={() => sending.run(true)} />}
        {sent && (
          <p role="status" className="notice good">
            Sent {sent.amount.trim()} {sent.token} in transaction <Short address={sent.hash} />.
          </p>
        )}
      </Form>
    </Card>
  )
}

function Receive({ address }: { address: string }) {
  const { data, size } = encode(address, { border: 3 })
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('')
  const copying = useAction(() => navigator.clipboard.writeText(address).then(() => true))
  return (
    <Card
      title="Receive"
      aside={
        <Button onClick={() => copying.run()}>{copying.data ? 'Copied' : 'Copy address'}</Button>
      }
    >
      <svg
        className="qr"
        role="img"
        aria-label="Your address as a QR code"
        viewBox={`0 0 ${size} ${size}`}
      >
        <path d={path} />
      </svg>
      <p>
        <code data-testid="address">{address}</code>
      </p>
      <small>This is a contract address. Some exchanges cannot send to one yet.</small>
      <Problem error={copying.error} />
    </Card>
  )
}

export function Home({ account }: { account: Account }) {
  const count = useAudit().data?.filter(({ severity }) => severity !== 'note').length ?? 0
  return (
    <>
      <Title>Wallet</Title>
      {count > 0 && (
        <p className="notice warning">
          The security check has {count === 1 ? 'a warning' : `${count} warnings`}.{' '}
          <a href="#/security">See what to do</a>
        </p>
      )}
      <Balances account={account} />
      <div className="columns">
        <Send account={account} />
        <Receive address={account.address} />
      </div>
    </>
  )
}
