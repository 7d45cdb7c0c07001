import { useAccount, useAction } from '@starlatch/react'
import { useContext, useState } from 'react'
import { FriendbotContext } from '../friendbot.ts'
import { Button, Card, Field, Form } from '../ui/controls.tsx'
import { Problem } from '../ui/states.tsx'
import { Title } from '../ui/text.tsx'

function HaveAnAccount() {
  const { connect } = useAccount()
  const [address, setAddress] = useState('')
  const opening = useAction(() => connect())
  const choosing = useAction(connect)
  return (
    <Card title="Have an account">
      <p className="muted">Pick its passkey. This only finds the account, and approves nothing.</p>
      <Button busy={opening.pending} onClick={() => opening.run()}>
        Open with a passkey
      </Button>
      <Problem error={opening.error} />
      {opening.error?.code === 'ACCOUNT_NOT_FOUND' && (
        <Form onSubmit={() => choosing.run({ address })}>
          <Field
            label="Account address"
            placeholder="C…"
            value={address}
            onChange={setAddress}
            required
          />
          <div className="buttons">
            <Button type="submit" className="primary" busy={choosing.pending}>
              Open this account
            </Button>
            <Button onClick={() => choosing.run({ create: true })}>
              Start a new, empty account
            </Button>
          </div>
          <Problem error={choosing.error} />
        </Form>
      )}
    </Card>
  )
}

export function Welcome({ hasRequest }: { hasRequest: boolean }) {
  const { create, error } = useAccount()
  const friendbot = useContext(FriendbotContext)
  const [userName, setUserName] = useState('My Stellar account')
  const creating = useAction(async () => {
    const { address } = await create({ userName })
    await friendbot?.(address)
  })
  return (
    <>
      <Title>Your account, your passkey</Title>
      <p className="muted">
        Hold money on Stellar with no seed phrase, and lend an agent a key that can spend only so
        much.
      </p>
      {hasRequest && (
        <p className="notice">
          An agent has a request. Open your account to read what it asks for.
        </p>
      )}
      <Problem error={error} />
      <Card title="New here">
        <Form onSubmit={creating.run}>
          <Field
            label="Passkey name"
            hint="Your device makes a passkey and lists it under this name. The passkey alone owns the account."
            value={userName}
            onChange={setUserName}
            required
          />
          <Button type="submit" className="primary" busy={creating.pending}>
            Create an account
          </Button>
          <Problem error={creating.error} />
        </Form>
      </Card>
      <HaveAnAccount />
    </>
  )
}
