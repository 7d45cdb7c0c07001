// Shows in plain words what the next passkey prompt is for. The browser's own prompt cannot.

import { type EntryExplanation, StarlatchError } from '@starlatch/core'
import { useEffect, useRef, useSyncExternalStore } from 'react'
import { openRequestWarnings } from './sending.tsx'
import { Sentences } from './ui/text.tsx'

type Reviewed = Pick<EntryExplanation, 'actions' | 'warnings'>

let open: { readonly entries: readonly Reviewed[]; answer(approved: boolean): void } | undefined
const changes = new EventTarget()

function show(next: typeof open) {
  open = next
  changes.dispatchEvent(new Event('change'))
}

function subscribe(listener: () => void) {
  changes.addEventListener('change', listener)
  return () => changes.removeEventListener('change', listener)
}

/** A second request is declined while one is open, so that the words never change under the pointer. */
export const askToApprove = (entries: readonly Reviewed[]): Promise<boolean> =>
  new Promise((resolve) => {
    if (open) return resolve(false)
    show({
      entries: [...entries, { actions: [], warnings: openRequestWarnings() }],
      answer(approved) {
        show(undefined)
        resolve(approved)
      },
    })
  })

/** For the prompts that sign no transaction. */
export async function reviewFirst(...actions: string[]): Promise<void> {
  if (!(await askToApprove([{ actions, warnings: [] }])))
    throw new StarlatchError('REVIEW_DECLINED', 'It was declined, and nothing was signed.')
}

export function ReviewDialog() {
  const request = useSyncExternalStore(subscribe, () => open)
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => (request ? dialog.current?.showModal() : dialog.current?.close()), [request])
  const warnings = request?.entries.flatMap(({ warnings }) => warnings) ?? []
  return (
    <dialog ref={dialog} aria-labelledby="review-title" onCancel={() => request?.answer(false)}>
      <h2 id="review-title">Review before you approve</h2>
      <Sentences items={request?.entries.flatMap(({ actions }) => actions) ?? []} />
      {warnings.length > 0 && (
        <div className="notice danger">
          <Sentences items={warnings} />
        </div>
      )}
      <div className="buttons end">
        <button type="button" onClick={() => request?.answer(false)}>
          Cancel
        </button>
        <button type="button" className="primary" onClick={() => request?.answer(true)}>
          Approve with passkey
        </button>
      </div>
    </dialog>
  )
}
