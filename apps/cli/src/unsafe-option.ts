// The way past the refusal of a recipient at which money could be lost.
import { isRecipientRefusal } from '@starlatch/client'
import { StarlatchError } from '@starlatch/core'
import { Option } from 'commander'

export const unsafeOption = (): Option =>
  new Option('--unsafe', 'accept a recipient at which the money could be lost')

export function nameTheFlag(error: unknown): never {
  if (!isRecipientRefusal(error)) throw error
  throw new StarlatchError(error.code, `${error.message} If you mean it, add --unsafe.`)
}
