import { useSyncExternalStore } from 'react'

function subscribe(listener: () => void) {
  addEventListener('hashchange', listener)
  return () => removeEventListener('hashchange', listener)
}

/** The path in the URL's fragment, such as `/agents`. */
export const useRoute = (): string =>
  useSyncExternalStore(subscribe, () => location.hash.slice(1) || '/')

export function goTo(path: string): void {
  location.hash = path
}
