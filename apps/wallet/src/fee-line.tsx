// The fee of what is being reviewed. The review never waits for it.
import type { FeeEstimate } from '@starlatch/client'
import { useEffect, useState } from 'react'

/** An estimate has no use for all seven decimals. */
const roughly = (amount: string) =>
  Number(amount).toLocaleString('en-US', { maximumSignificantDigits: 2 })

/** `estimate` resolves to `undefined` if there is none. */
export function FeeLine({ estimate }: { estimate: Promise<FeeEstimate | undefined> }) {
  const [text, setText] = useState('Working out the network fee…')
  useEffect(() => {
    let isShown = true
    void estimate.then((found) => {
      if (!isShown) return
      if (!found) return setText('The network fee could not be estimated.')
      const who = found.payer.type === 'sponsor' ? 'This site' : 'The fee payer'
      setText(`Network fee: about ${roughly(found.fee)} XLM. ${who} pays it, not your account.`)
    })
    return () => {
      isShown = false
    }
  }, [estimate])
  return (
    <p aria-live="polite" className="fee muted">
      {text}
    </p>
  )
}
