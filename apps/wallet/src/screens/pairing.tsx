import {
  type Account,
  describeTerms,
  grantSession,
  type PairingRequest,
  readPairingLink,
} from '@starlatch/client'
import { useRules } from '@starlatch/react'
import { useEffect, useState } from 'react'
import { draftOf } from '../grants/draft.ts'
import { GrantForm } from '../grants/grant-form.tsx'
import { Card } from '../ui/controls.tsx'
import { Loading, Problem } from '../ui/states.tsx'
import { Name, Sentences, Title } from '../ui/text.tsx'

interface Reading {
  readonly request?: PairingRequest
  readonly sentences?: readonly string[]
  readonly error?: Error
}

async function read(client: Account['client'], link: string): Promise<Reading> {
  const request = readPairingLink(link)
  return { request, sentences: await describeTerms(client, request) }
}

export function Pairing({ account, link }: { account: Account; link: string }) {
  const [{ request, sentences = [], error }, setReading] = useState<Reading>({})
  useEffect(() => {
    read(account.client, link).then(setReading, (error) => setReading({ error }))
  }, [account.client, link])
  const isListed = useRules().data?.some(
    ({ keys, ended, oneOff }) => !ended && !oneOff && keys.includes(request?.key ?? ''),
  )
  return (
    <>
      <Title>An agent asks for access</Title>
      <Problem error={error} />
      {!request && !error && <Loading what="the request" />}
      {request && (
        <>
          <Card
            title={
              <>
                It calls itself “<Name name={request.name ?? ''} />”
              </>
            }
          >
            <Sentences items={[`Its key is ${request.key}.`, ...sentences]} />
            <p className="notice warning">
              Anyone can make such a link, under any name. Go on only if you asked for it, and the
              key is your agent's.
            </p>
          </Card>
          {isListed ? (
            <p className="notice">
              This key has a grant already. <a href="#/agents">Change or revoke that one</a>
            </p>
          ) : (
            <GrantForm
              initial={draftOf(request.expiresIn, request.spend ?? [], request)}
              verb="Grant"
              submit={(terms, options) =>
                grantSession(account, { ...terms, key: request.key, name: request.name }, options)
              }
            >
              <p>Lower or remove whatever you like. The agent gets only what you grant.</p>
            </GrantForm>
          )}
        </>
      )}
    </>
  )
}
