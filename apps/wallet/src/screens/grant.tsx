import { type Account, changeGrant, grantSession } from '@starlatch/client'
import { useRules } from '@starlatch/react'
import { useState } from 'react'
import { draftOf } from '../grants/draft.ts'
import { GrantForm } from '../grants/grant-form.tsx'
import { NameField } from '../grants/name-field.tsx'
import { Field } from '../ui/controls.tsx'
import { Loaded } from '../ui/states.tsx'
import { Name, Title } from '../ui/text.tsx'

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

export function ChangeGrant({ account, ruleId }: { account: Account; ruleId: number }) {
  return (
    <>
      <Title>Change a grant</Title>
      <Loaded query={useRules()} what="the grant">
        {(rules) => {
          const rule = rules.find((one) => one.ruleId === ruleId && one.changeable)
          return rule ? (
            <GrantForm
              initial={draftOf('', rule.allowances, rule)}
              verb="Save"
              submit={(terms, options) => changeGrant(account, { ...terms, ruleId }, options)}
            >
              <p>
                These terms replace those of{' '}
                <strong>
                  <Name name={rule.name} />
                </strong>
                . What it has spent keeps counting.
              </p>
            </GrantForm>
          ) : (
            <p className="empty">There is no such grant. It may have been revoked.</p>
          )
        }}
      </Loaded>
    </>
  )
}
