import { isRecipientRefusal, type Terms } from '@starlatch/client'
import { useAction, useClient } from '@starlatch/react'
import { type ReactNode, useState } from 'react'
import { goTo } from '../route.ts'
import { Button, Choice, Field, Form } from '../ui/controls.tsx'
import { Insist } from '../ui/insist.tsx'
import { Problem } from '../ui/states.tsx'
import {
  type CallDraft,
  callDraft,
  type Draft,
  type SpendDraft,
  spendDraft,
  termsOf,
} from './draft.ts'

const PERIODS = [
  ['1h', 'An hour'],
  ['1d', 'A day'],
  ['1w', 'A week'],
  ['30d', '30 days'],
  ['', 'In all'],
] as const

interface RowProps<Row> {
  readonly row: Row
  readonly number: number
  /** `undefined` removes the row. */
  onChange(row: Row | undefined): void
}

function SpendFields({ row, number, onChange }: RowProps<SpendDraft>) {
  const change = (field: keyof SpendDraft) => (value: string) =>
    onChange({ ...row, [field]: value })
  return (
    <fieldset>
      <legend>Spending limit {number}</legend>
      <div className="row">
        <Field
          label="Limit"
          inputMode="decimal"
          value={row.limit}
          onChange={change('limit')}
          required
        />
        <Choice
          label="Token"
          value={row.symbol}
          options={useClient().tokens.map(({ symbol }) => [symbol, symbol])}
          onChange={(symbol) => onChange({ ...row, symbol, token: symbol })}
        />
        <Choice label="Per" value={row.per} options={PERIODS} onChange={change('per')} />
        <Field
          label="Most at a time"
          placeholder="No cap"
          inputMode="decimal"
          value={row.maxPerCall}
          onChange={change('maxPerCall')}
        />
      </div>
      <Field
        label="Only to"
        placeholder="Anyone"
        hint="Addresses, separated by commas."
        value={row.to}
        onChange={change('to')}
      />
      <Button className="quiet" onClick={() => onChange(undefined)}>
        Remove limit {number}
      </Button>
    </fieldset>
  )
}

const CallFields = ({ row, number, onChange }: RowProps<CallDraft>) => (
  <fieldset>
    <legend>Contract {number}</legend>
    <Field
      label="Address"
      placeholder="C…"
      value={row.contract}
      onChange={(contract) => onChange({ ...row, contract })}
      required
    />
    <Field
      label="Functions"
      placeholder="Any"
      hint="Names, separated by commas."
      value={row.functions}
      onChange={(functions) => onChange({ ...row, functions })}
    />
    <Button className="quiet" onClick={() => onChange(undefined)}>
      Remove contract {number}
    </Button>
  </fieldset>
)

const replaced = <Row,>(rows: readonly Row[], index: number, row: Row | undefined) =>
  rows.flatMap((old, i) => (i === index ? (row ?? []) : old)) as Row[]

export interface GrantFormProps {
  readonly initial: Draft
  readonly verb: string
  /** Fields before the terms. */
  readonly children?: ReactNode
  submit(terms: Terms, options: { unsafe: boolean }): Promise<unknown>
}

export function GrantForm({ initial, verb, submit, children }: GrantFormProps) {
  const [draft, setDraft] = useState(initial)
  const change = (fields: Partial<Draft>) => setDraft({ ...draft, ...fields })
  const [tried, setTried] = useState<Draft>()
  const saving = useAction(async (unsafe: boolean) => {
    setTried(draft)
    await submit(termsOf(draft), { unsafe })
    goTo('/agents')
  })
  const canInsist = isRecipientRefusal(saving.error) && tried === draft
  const keepsEnd = initial.expiresIn === ''
  const { spend, calls } = draft
  return (
    <div className="card">
      <Form onSubmit={() => saving.run(false)}>
        {children}
        <Field
          label="Ends in"
          placeholder={keepsEnd ? 'As before' : undefined}
          hint="Such as 90m, 24h or 7d."
          value={draft.expiresIn}
          onChange={(expiresIn) => change({ expiresIn })}
          required={!keepsEnd}
        />
        {spend.map((row, i) => (
          <SpendFields
            key={row.id}
            row={row}
            number={i + 1}
            onChange={(next) => change({ spend: replaced(spend, i, next) })}
          />
        ))}
        {calls.map((row, i) => (
          <CallFields
            key={row.id}
            row={row}
            number={i + 1}
            onChange={(next) => change({ calls: replaced(calls, i, next) })}
          />
        ))}
        <div className="buttons">
          <Button
            onClick={() =>
              change({ spend: [...spend, spendDraft({ token: 'XLM', limit: '', per: '1d' })] })
            }
          >
            Add a spending limit
          </Button>
          <Button onClick={() => change({ calls: [...calls, callDraft({ contract: '' })] })}>
            Allow a contract
          </Button>
        </div>
        <Field
          label="May sign in to"
          placeholder="No site"
          hint="Domains, separated by commas."
          value={draft.login}
          onChange={(login) => change({ login })}
        />
        <Problem error={saving.error} />
        {canInsist && <Insist verb={verb} onInsist={() => saving.run(true)} />}
        <div className="buttons end">
          <a className="button" href="#/agents">
            Cancel
          </a>
          <Button type="submit" className="primary" busy={saving.pending}>
            {verb}
          </Button>
        </div>
      </Form>
    </div>
  )
}
