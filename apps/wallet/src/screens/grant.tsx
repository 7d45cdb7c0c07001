import { type Account, changeGrant, grantSession, type RuleInfo } from '@starlatch/client'
import { useRules } from '@starlatch/react'
import { useState } from 'react'
import { draftOf } from '../grants/draft.ts'
import { hasLostTerms } from '../grants/grant-card.tsx'
import { GrantForm } from '../grants/grant-form.tsx'
import { NameField } from '../grants/name-field.tsx'
import { Field } from '../ui/controls.tsx'
import { Loaded } from '../ui/states.tsx'
import { Name, Title } from '../ui/text.tsx'

const BLANK_LIMIT = { token: 'XLM', limit: '', per: '1d' }

export function NewGrant({ account }: { account: Account }) {
  const [[name, setName], [key, setKey]] = [useState(''), useState('')]
  return (
    <>
      <Title>Grant a key</Title>
      <GrantForm
        initial={draftOf('24h', [{ token: 'XLM', limit: '10', per: '1d' }], {})}
        verb="Grant"
        submit={(terms, options) =>
          grantSession(account, { ...terms, key, name: name.trim() || undefined }, options)
        }
      >
        <NameField value={name} onChange={setName} />
        <Field
          label="The agent's public key"
          placeholder="G…"
          hint="Never a secret key."
          value={key}
          onChange={setKey}
          required
        />
      </GrantForm>
    </>
  )
}

function ChangeForm({ account, rule }: { account: Account; rule: RuleInfo }) {
  const { ruleId, name, ended, paused, allowances } = rule
  const isBlank = hasLostTerms(rule)
  return (
    <GrantForm
      initial={draftOf(ended ? '24h' : '', isBlank ? [BLANK_LIMIT] : allowances, rule)}
      verb={ended ? 'Renew' : 'Save'}
      submit={(terms, options) => changeGrant(account, { ...terms, ruleId }, options)}
    >
      <p>
        These terms replace those of{' '}
        <strong>
          <Name name={name} />
        </strong>
        .{' '}
        {isBlank
          ? 'The network no longer has the old ones, so its limits start afresh.'
          : 'What it has spent keeps counting.'}
        {paused && ' It stays paused until you resume it.'}
      </p>
    </GrantForm>
  )
}

export function ChangeGrant({ account, ruleId }: { account: Account; ruleId: number }) {
  const rules = useRules()
  const rule = rules.data?.find((one) => one.ruleId === ruleId && one.changeable)
  return (
    <>
      <Title>{rule?.ended ? 'Renew a grant' : 'Change a grant'}</Title>
      <Loaded query={rules} what="the grant">
        {() =>
          rule ? (
            <ChangeForm account={account} rule={rule} />
          ) : (
            <p className="empty">There is no such grant. It may have been revoked.</p>
          )
        }
      </Loaded>
    </>
  )
}
