import type { Account, RuleInfo } from '@starlatch/client'
import { useRules } from '@starlatch/react'
import { useContext } from 'react'
import { DemoAgent } from '../demo/demo-agent.tsx'
import { FriendbotContext } from '../friendbot.ts'
import { GrantCard } from '../grants/grant-card.tsx'
import { isOneOffOf } from '../grants/one-off.tsx'
import { Loaded } from '../ui/states.tsx'
import { Title } from '../ui/text.tsx'

export const isGrant = ({ role }: RuleInfo): boolean => role === 'session' || role === 'standard'

function Grants({ account, grants }: { account: Account; grants: readonly RuleInfo[] }) {
  if (grants.length === 0)
    return (
      <p className="empty">
        No agent can use this account. Open an agent's pairing link, or grant its key.
      </p>
    )
  // A one-off rule whose grant another tool has removed gets a card of its own, so that none is hidden.
  const agents = grants.filter((rule) => !grants.some((grant) => isOneOffOf(grant, rule)))
  return agents.map((grant) => (
    <GrantCard
      key={grant.ruleId}
      account={account}
      rule={grant}
      oneOffs={grants.filter((rule) => isOneOffOf(grant, rule))}
    />
  ))
}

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
        {(all) => <Grants account={account} grants={all.filter(isGrant)} />}
      </Loaded>
      {friendbot && <DemoAgent account={account} friendbot={friendbot} refresh={rules.refresh} />}
    </>
  )
}
