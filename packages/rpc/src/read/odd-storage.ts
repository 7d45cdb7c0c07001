// A contract can take on an account's code over storage that no account would have. A reader is told
// of a fault of the node, which it may well be. The index must tell it from faults that pass.
import { StarlatchError } from '@starlatch/core'
import { nodeFault } from '../transport/rpc.ts'

class OddStorage extends Error {}

export const oddStorage = (what: string): StarlatchError => nodeFault(what, new OddStorage())

export const isOddStorage = (error: unknown): boolean =>
  error instanceof StarlatchError && error.cause instanceof OddStorage

/** Reads what a well-formed entry holds. */
export function fromStorage<T>(decode: () => T): T {
  try {
    return decode()
  } catch (error) {
    if (!(error instanceof StarlatchError)) throw error
    throw oddStorage(`sent something unreadable. ${error.message}`)
  }
}
