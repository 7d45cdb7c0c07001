const MAX_REMEMBERED = 256
const MAX_TEXT_LENGTH = 256

/**
 * Keeps a pure function's results, for what every request repeats: a passphrase, a server's key, a
 * domain. What it throws is not kept. Callers share a result, so none may change it.
 */
export function remembered<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>()
  return (text) => {
    if (results.has(text)) return results.get(text) as T
    const result = compute(text)
    if (results.size === MAX_REMEMBERED) results.clear()
    if (text.length <= MAX_TEXT_LENGTH) results.set(text, result)
    return result
  }
}
