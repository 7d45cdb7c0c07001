import type { Query } from '@starlatch/react'
import type { ReactNode } from 'react'
import { Sentence } from './text.tsx'

export const Loading = ({ what }: { what: string }) => (
  <p role="status" className="muted">
    Loading {what}…
  </p>
)

export function Problem({
  error,
  retry,
}: {
  error: (Error & { code?: string }) | undefined
  retry?: () => void
}) {
  if (!error || error.code === 'REVIEW_DECLINED') return null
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
