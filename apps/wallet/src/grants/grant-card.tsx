// One agent's grant: what it has left, and what its owner can do with it.
import {
  type Account,
  type AllowanceInfo,
  moveGrant,
  pauseGrant,
  type RuleInfo,
  resumeGrant,
  revokeSession,
} from '@starlatch/client'
import { formatDuration, formatPeriod, parseDuration } from '@starlatch/core'
import { useAction } from '@starlatch/react'
import { reviewedWith } from '../review.tsx'
import { Button, Card } from '../ui/controls.tsx'
import { Problem } from '../ui/states.tsx'
import { grouped, Name, Sentences, When } from '../ui/text.tsx'
import { isOpen, OneOff } from './one-off.tsx'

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

/** The network forgets an ended grant's terms after a while, and its end with them. */
export const hasLostTerms = ({ ended, changeable, expiresAt }: RuleInfo): boolean =>
  ended && changeable && expiresAt === undefined

function Badges({ rule: { ended, paused, secondsLeft } }: { rule: RuleInfo }) {
  if (ended) return <span className="badge">Ended</span>
  return (
    <>
      {paused && <span className="badge warning">Paused</span>}
      <span className="badge">
        {secondsLeft === undefined ? 'No end' : `${formatDuration(secondsLeft)} left`}
      </span>
    </>
  )
}

/** What a grant that allows nothing now means for its owner. */
function stateText(rule: RuleInfo): string | undefined {
  if (hasLostTerms(rule))
    return 'It has ended, and the network no longer has its terms. Renew it with new ones, or remove it.'
  if (rule.paused && !rule.ended)
    return 'It can do nothing until you resume it. Its time keeps running.'
  return undefined
}

const MOVE = 'The grant moves to the new policy. Its key, limits and end stay as they are.'
const PAUSE_MOVES = 'Only the new policy can pause a grant, so this one is moved there first.'

/** The card of a session or a standard signer. */
export function GrantCard({
  account,
  rule,
  oneOffs,
}: {
  account: Account
  rule: RuleInfo
  oneOffs: readonly RuleInfo[]
}) {
  const { ruleId, name, ended, paused, movable, allowances, description, changeable } = rule
  const revoking = useAction(() => revokeSession(account, { ruleId }))
  const moving = useAction(() => moveGrant(reviewedWith(account, { note: MOVE }), { ruleId }))
  const switching = useAction(() => {
    if (paused) return resumeGrant(account, { ruleId })
    return pauseGrant(movable ? reviewedWith(account, { note: PAUSE_MOVES }) : account, { ruleId })
  })
  // Where the second policy is, a grant is under it or can be moved there.
  const { permissionsPolicyV2, batch } = account.client.contracts
  const canPause = paused || (changeable && !!permissionsPolicyV2 && !!batch)
  const state = stateText(rule)
  return (
    <Card title={<Name name={name} />} aside={<Badges rule={rule} />}>
      {state && (
        <p role="status" className={ended ? 'muted' : 'notice warning'}>
          {state}
        </p>
      )}
      {!ended &&
        allowances.map((allowance) => (
          <Meter key={`${allowance.token.address} ${allowance.per}`} allowance={allowance} />
        ))}
      {oneOffs.filter(isOpen).map((oneOff) => (
        <OneOff key={oneOff.ruleId} account={account} rule={oneOff} />
      ))}
      <details>
        <summary>What it may do</summary>
        <Sentences items={description} />
      </details>
      {movable && !ended && (
        <div className="notice offer">
          <p>
            This grant is under the older policy. The new one lets the agent make several payments
            at once, within the same limits. Pausing the grant moves it too.
          </p>
          <Button busy={moving.pending} onClick={() => moving.run()}>
            Move to the new policy
          </Button>
        </div>
      )}
      <div className="buttons">
        {canPause && !ended && (
          <Button
            className={paused ? 'primary' : undefined}
            busy={switching.pending}
            onClick={() => switching.run()}
          >
            {paused ? 'Resume' : 'Pause'}
          </Button>
        )}
        {changeable && (
          <a className="button" href={`#/agents/${ruleId}`}>
            {ended ? 'Renew' : 'Change'}
          </a>
        )}
        <Button className="destructive" busy={revoking.pending} onClick={() => revoking.run()}>
          {ended ? 'Remove' : 'Revoke'}
        </Button>
      </div>
      <Problem error={switching.error} />
      <Problem error={moving.error} />
      <Problem error={revoking.error} />
    </Card>
  )
}
