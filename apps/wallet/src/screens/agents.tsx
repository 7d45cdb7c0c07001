import type { Account, RuleInfo } from '@starlatch/client'
import { useRules } from '@starlatch/react'
import { useContext } from 'react'
import { FriendbotContext } from '../friendbot.ts'
import { DemoAgent } from '../grants/demo-agent.tsx'
import { GrantCard } from '../grants/grant-card.tsx'
import { Loaded } from '../ui/states.tsx'
import { Title } from '../ui/text.tsx'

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
              .map((rule) => <GrantCard key={rule.ruleId} account={account} rule={rule} />)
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
