/**
 * Keeps the results of a pure function by name, up to a total weight. Past that it starts again, which
 * only costs time. What `compute` throws is not kept. Callers share a result, so none may change it.
 */
export function boundedCache<T extends object>(maxWeight: number) {
  const results = new Map<string, T>()
  let total = 0
  return (name: string, compute: () => T, weight = 1): T => {
    const known = results.get(name)
    if (known) return known
    const result = compute()
    if (total + weight > maxWeight) {
      results.clear()
      total = 0
    }
    results.set(name, result)
    total += weight
    return result
  }
}
