import type { Account, Activity } from '@starlatch/client'
import { useActivity, useRules } from '@starlatch/react'
import { type ReactNode, useState } from 'react'
import { liveToken, SignInButton, type SignInProps } from '../sign-in.tsx'
import { Button } from '../ui/controls.tsx'
import { Loaded } from '../ui/states.tsx'
import { grouped, Name, Sentence, Short, Title, When } from '../ui/text.tsx'

const CHANGES = {
  paused: 'Paused a grant',
  resumed: 'Resumed a grant',
  moved: 'Moved a grant to the new policy',
}

function Summary({ item }: { item: Activity }) {
  const { amount, symbol, units, token = '', counterparty, keys, change, payments } = item
  const money = amount ? (
    <strong>
      {grouped(amount)} {symbol}
    </strong>
  ) : (
    <>
      {units} base units of <Short address={token} />
    </>
  )
  const party = (word: string) =>
    counterparty && (
      <>
        {' '}
        {word} <Short address={counterparty} />
      </>
    )
  const key = keys[0] && <Short address={keys[0]} />
  const summaries: Record<Activity['type'], ReactNode> = {
    'payment.made': (
      <>
        Paid {money}
        {party('to')}
      </>
    ),
    'payment.received': (
      <>
        Received {money}
        {party('from')}
      </>
    ),
    'payment.refused': (
      <>
        Refused to pay {money}
        {payments && ` in a batch of ${payments} payments`}
        {party('to')}
      </>
    ),
    'signer.added': <>Added key {key}</>,
    'signer.removed': <>Removed key {key}</>,
    'grant.made': 'Made a grant',
    'grant.changed': change ? CHANGES[change] : 'Changed a grant',
    'grant.revoked': 'Revoked a grant',
    'limit.nearly_used': <>A limit has only {money} left</>,
  }
  return <span>{summaries[item.type]}</span>
}

export function ActivityScreen(props: SignInProps & { account: Account }) {
  const [cursors, setCursors] = useState<string[]>([])
  const loginToken = liveToken(props.login)
  const page = useActivity({ limit: 25, cursor: cursors.at(-1), loginToken })
  const rules = useRules().data
  const nameOf = (id: number) => rules?.find(({ ruleId }) => ruleId === id)?.name ?? `rule ${id}`
  if (page.error?.code === 'NOT_INDEXED') {
    return (
      <>
        <Title>Activity</Title>
        <p className="empty">
          This site keeps no history of your account. Its balances and keys are not affected.
        </p>
      </>
    )
  }
  return (
    <>
      <Title>Activity</Title>
      {!loginToken && (
        <div className="notice spread">
          <span>Refused payments are private. Sign in to see them too.</span>
          <SignInButton {...props} />
        </div>
      )}
      <Loaded query={page} what="activity">
        {({ items, cursor }) => (
          <>
            {items.length === 0 ? (
              <p className="empty">Nothing has happened yet.</p>
            ) : (
              <ol className="card list">
                {items.map((item) => (
                  <li key={item.id}>
                    <div className="spread">
                      <Summary item={item} />
                      <small>
                        {item.ruleId !== undefined && (
                          <>
                            <Name name={nameOf(item.ruleId)} /> ·{' '}
                          </>
                        )}
                        <When time={new Date(item.time)} />
                      </small>
                    </div>
                    {item.reason && (
                      <small>
                        <Sentence text={item.reason} />
                      </small>
                    )}
                  </li>
                ))}
              </ol>
            )}
            <div className="buttons end">
              {cursors.length > 0 && (
                <Button onClick={() => setCursors(cursors.slice(0, -1))}>Newer</Button>
              )}
              {cursor && <Button onClick={() => setCursors([...cursors, cursor])}>Older</Button>}
            </div>
          </>
        )}
      </Loaded>
    </>
  )
}
