// Reads the host's diagnostic events as errors, each with the call stack at which it was raised.

import { read } from '@starlatch/core'
import { StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { ifReadable } from '../transport/rpc.ts'

export interface Frame {
  readonly contract: string
  readonly method: string
  readonly args: readonly xdr.ScVal[]
}

export interface HostError {
  readonly error: xdr.ScError
  readonly message: string
  readonly details: readonly xdr.ScVal[]
  /** The outermost call first. */
  readonly stack: readonly Frame[]
}

const listIn = (data: xdr.ScVal) => (data.type === 'scvVec' ? read.vec(data) : [data])

export function hostErrors(events: readonly string[]): HostError[] {
  const errors: HostError[] = []
  let stack: Frame[] = []
  for (const text of events) {
    read.attempt(() => {
      const event = ifReadable(xdr.DiagnosticEvent, text)?.event
      // A contract can publish any topics, but not an event of this type.
      if (event?.type.name !== 'diagnostic') return
      const { contractId, body } = event
      const [name, second, third] = body.v0.topics
      // A call that fails has no event for its return. The next event says who is running.
      const running = contractId && StrKey.encodeContract(contractId.value)
      stack = stack.slice(0, stack.findLastIndex(({ contract }) => contract === running) + 1)
      const kind = read.symbol(name)
      if (kind === 'fn_call') {
        stack.push({
          contract: StrKey.encodeContract(read.bytes(second)),
          method: read.symbol(third),
          args: listIn(body.v0.data),
        })
      } else if (kind === 'fn_return') {
        stack.pop()
      } else if (kind === 'error' && second?.type === 'scvError') {
        const [message, ...details] = listIn(body.v0.data)
        errors.push({
          error: second.error,
          message: read.string(message),
          details,
          stack: [...stack],
        })
      }
    })
  }
  return errors
}
