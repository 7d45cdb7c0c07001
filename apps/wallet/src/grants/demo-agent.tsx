// An agent that lives in the page, spends until it is refused, and then tries to get around the server.
import {
  type Account,
  grantSession,
  paymentCall,
  sendUnchecked,
  signUnchecked,
} from '@starlatch/client'
import { ed25519Signer, generateSecret, StarlatchError } from '@starlatch/core'
import { useAction } from '@starlatch/react'
import { useState } from 'react'
import type { Friendbot } from '../friendbot.ts'
import { Button, Card } from '../ui/controls.tsx'
import { Problem } from '../ui/states.tsx'
import { Sentence } from '../ui/text.tsx'

interface Step {
  readonly what: string
  readonly refusal: StarlatchError | undefined
}

const PRICE = '4'
/** More than the limit allows, so that the demonstration ends even if nothing refuses. */
const MAX_PAYMENTS = 5

/** Any other error ends the demonstration. After some, such as a timeout, the payment may yet be made. */
const isRefusal = (error: unknown): error is StarlatchError =>
  error instanceof StarlatchError && ['LIMIT_EXCEEDED', 'RULE_PAUSED'].includes(error.code)

async function* demonstrate(owner: Account, friendbot: Friendbot): AsyncGenerator<Step> {
  const [key, shop] = [ed25519Signer(generateSecret()), ed25519Signer(generateSecret()).publicKey]
  await Promise.all([friendbot(key.publicKey), friendbot(shop)])
  const spend = [{ token: 'XLM', limit: '10', per: '1d' }]
  const { ruleId } = await grantSession(owner, { name: 'Demo agent', key, expiresIn: '7d', spend })
  const { client, address } = owner
  const agent = { client, address, signers: [key] }
  const payment = await paymentCall(agent, { token: 'XLM', to: shop, amount: PRICE })
  const refusalOf = (sent: Promise<unknown>) =>
    sent.then(
      () => undefined,
      (error) => (isRefusal(error) ? error : Promise.reject(error)),
    )

  for (let count = 1; count <= MAX_PAYMENTS; count++) {
    const signed = await signUnchecked(agent, payment, [ruleId])
    const refusal = await refusalOf(client.submit(signed))
    yield { what: `Payment ${count}: ${PRICE} XLM, through the server`, refusal }
    if (!refusal) continue
    yield {
      what: `Payment ${count} again, straight to the chain`,
      refusal: await refusalOf(sendUnchecked(client, key, signed)),
    }
    return
  }
}

export function DemoAgent({
  account,
  friendbot,
  refresh,
}: {
  account: Account
  friendbot: Friendbot
  refresh(): void
}) {
  const [steps, setSteps] = useState<Step[]>([])
  const demo = useAction(async () => {
    setSteps([])
    for await (const step of demonstrate(account, friendbot)) {
      setSteps((earlier) => [...earlier, step])
      refresh()
    }
  })
  return (
    <Card
      title="Try it on the localnet"
      aside={
        <Button busy={demo.pending} onClick={() => demo.run()}>
          Run the demo agent
        </Button>
      }
    >
      <p className="muted">
        You lend a demo agent 10 XLM a day. It pays until it is refused, then tries to get around
        the server.
      </p>
      <div role="log" aria-label="What the demo agent did">
        <ol className="list">
          {steps.map(({ what, refusal }) => (
            <li key={what}>
              <div className="spread">
                <span>{what}</span>{' '}
                <span className={`badge ${refusal ? 'danger' : 'good'}`}>
                  {refusal ? 'Refused' : 'Paid'}
                </span>
              </div>
              {refusal && (
                <small>
                  <Sentence text={refusal.message} /> <code>{refusal.code}</code>
                </small>
              )}
            </li>
          ))}
        </ol>
      </div>
      <Problem error={demo.error} />
    </Card>
  )
}
