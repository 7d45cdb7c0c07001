import type { Query } from '@starlatch/react'
import type { ReactNode } from 'react'
import { Sentence } from './text.tsx'

export const Loading = ({ what }: { what: string }) => (
  <p role="status" className="muted">
    Loading {what}…
  </p>
)

/** Not a failure: a person who took it for one would try again, and might pay twice. */
const Unconfirmed = ({ error }: { error: Error }) => (
  <div role="alert" className="notice warning">
    <p>
      <strong>Not confirmed yet.</strong> It may still go through. Wait a few minutes, and look at{' '}
      <a href="#/activity">your activity</a> before you try again.
    </p>
    <small>
      <Sentence text={error.message} /> <code>TRANSACTION_UNCONFIRMED</code>
    </small>
  </div>
)

export function Problem({
  error,
  retry,
}: {
  error: (Error & { code?: string }) | undefined
  retry?: () => void
}) {
  if (!error || error.code === 'REVIEW_DECLINED') return null
  if (error.code === 'TRANSACTION_UNCONFIRMED') return <Unconfirmed error={error} />
  return (
    <div role="alert" className="notice danger">
      <p>
        <Sentence text={error.message} /> {error.code && <code>{error.code}</code>}
      </p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  )
}

export function Loaded<T>({
  query,
  what,
  children,
}: {
  query: Query<T>
  what: string
  children(data: T): ReactNode
}) {
  return (
    <>
      {query.loading && <Loading what={what} />}
      <Problem error={query.error} retry={query.refresh} />
      {query.data !== undefined && children(query.data)}
    </>
  )
}
