import { type Account, type AllowanceInfo, type RuleInfo, revokeSession } from '@starlatch/client'
import { formatDuration, formatPeriod, parseDuration } from '@starlatch/core'
import { useAction, useRules } from '@starlatch/react'
import { useContext } from 'react'
import { FriendbotContext } from '../friendbot.ts'
import { DemoAgent } from '../grants/demo-agent.tsx'
import { Button, Card } from '../ui/controls.tsx'
import { Loaded, Problem } from '../ui/states.tsx'
import { grouped, Name, Sentences, Title, When } from '../ui/text.tsx'

function Meter({ allowance: { token, left, limit, per, frees } }: { allowance: AllowanceInfo }) {
  const period = formatPeriod(per ? parseDuration(per, 'The period') : 0)
  return (
    <div className="allowance">
      <p>
        <strong>
          {grouped(left)} {token.symbol} left
        </strong>{' '}
        of {grouped(limit)} {period}
      </p>
      <meter
        aria-label={`${token.symbol} left`}
        value={left}
        max={limit}
        low={Number(limit) / 4}
        optimum={Number(limit)}
      />
      {frees && (
        <small>
          {grouped(frees.amount)} {token.symbol} frees up on <When time={frees.at} />
        </small>
      )}
    </div>
  )
}

function Session({ account, rule }: { account: Account; rule: RuleInfo }) {
  const { ruleId, name, ended, secondsLeft, allowances, description, changeable } = rule
  const revoking = useAction(() => revokeSession(account, { ruleId }))
  const timeLeft = secondsLeft === undefined ? 'No end' : `${formatDuration(secondsLeft)} left`
  return (
    <Card
      title={<Name name={name} />}
      aside={<span className="badge">{ended ? 'Ended' : timeLeft}</span>}
    >
      {!ended &&
        allowances.map((allowance) => (
          <Meter key={`${allowance.token.address} ${allowance.per}`} allowance={allowance} />
        ))}
      <details>
        <summary>What it may do</summary>
        <Sentences items={description} />
      </details>
      <div className="buttons">
        {changeable && (
          <a className="button" href={`#/agents/${ruleId}`}>
            Change
          </a>
        )}
        <Button className="destructive" busy={revoking.pending} onClick={() => revoking.run()}>
          {ended ? 'Remove' : 'Revoke'}
        </Button>
      </div>
      <Problem error={revoking.error} />
    </Card>
  )
}

export const isGrant = ({ role }: RuleInfo): boolean => role === 'session' || role === 'standard'

export function Agents({ account }: { account: Account }) {
  const [rules, friendbot] = [useRules(), useContext(FriendbotContext)]
  return (
    <>
      <div className="spread">
        <Title>Agents</Title>
        <a className="button primary" href="#/agents/new">
          Grant a key
        </a>
      </div>
      <Loaded query={rules} what="agents">
        {(all) =>
          all.some(isGrant) ? (
            all
              .filter(isGrant)
              .map((rule) => <Session key={rule.ruleId} account={account} rule={rule} />)
          ) : (
            <p className="empty">
              No agent can use this account. Open an agent's pairing link, or grant its key.
            </p>
          )
        }
      </Loaded>
      {friendbot && <DemoAgent account={account} friendbot={friendbot} refresh={rules.refresh} />}
    </>
  )
}
