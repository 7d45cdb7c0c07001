// A call from JSON arguments, by the interface that is in the contract's own code.
import type { Client, Intent } from '@starlatch/client'
import {
  bytesToHex,
  firstFew,
  parseAddress,
  plainText,
  quote,
  StarlatchError,
  sha256,
} from '@starlatch/core'
import { codeKey, instanceKey, instanceOf, readEntries } from '@starlatch/rpc'
import { Spec } from '@stellar/stellar-sdk/contract'
import type { ScVal } from '@stellar/stellar-sdk/xdr'
import { withAnySubCalls } from '../assembled.ts'

export interface ContractCall {
  readonly contract: string
  readonly method: string
  readonly args: Record<string, unknown>
}

async function specOf(client: Client, contract: string): Promise<Spec> {
  const instance = instanceOf(
    (await readEntries(client, [instanceKey(contract)])).get(instanceKey(contract)),
  )
  // Its list has no types, so no check of arguments below would reach the calls in it.
  if (instance?.kind === 'batch') {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${contract} is the batch contract, which this tool does not call. Make each call by itself, with pay or call_contract.`,
    )
  }
  const hash = instance?.wasmHash
  const code = hash
    ? (await readEntries(client, [codeKey(hash)])).get(codeKey(hash))?.data
    : undefined
  if (code?.type !== 'contractCode' || bytesToHex(sha256(code.value.code)) !== hash) {
    throw new StarlatchError(
      'INVALID_INPUT',
      `${contract} is not a Wasm contract on this network. To send a token, use the pay tool.`,
    )
  }
  try {
    return Spec.fromWasm(code.value.code)
  } catch {
    throw new StarlatchError(
      'INVALID_INPUT',
      `The code of ${contract} does not describe its functions.`,
    )
  }
}

/** The widest integer has 78 digits. */
const MAX_INTEGER_LENGTH = 200

/** No integer starts with this, and text and base64 may. */
const NO_DIGITS = 'Long'

/** The SDK would convert any number of digits before it checks the range, in time that outgrows them. */
function assertShortIntegers(spec: Spec, method: string, args: ContractCall['args']): void {
  const marked = JSON.stringify(args, (_name, value) =>
    typeof value === 'string' && value.length > MAX_INTEGER_LENGTH
      ? NO_DIGITS + value.slice(NO_DIGITS.length)
      : value,
  )
  try {
    spec.funcArgsToScVals(method, JSON.parse(marked))
  } catch (error) {
    // Any other fault stops the real conversion at the same place, where it is named.
    if (error instanceof SyntaxError && error.message.includes(`convert ${NO_DIGITS}`))
      throw new Error('an integer is too long')
  }
}

/** The SDK would send a number that JSON has rounded, and would read blank text as the integer 0. */
function exactArgs(spec: Spec, method: string, args: ContractCall['args']): ScVal[] {
  assertShortIntegers(spec, method, args)
  const values = spec.funcArgsToScVals(method, args)
  // Any type that takes blank text takes this too, except an integer.
  const filled = JSON.stringify(args, (_name, value) => {
    if (typeof value === 'number' && !Number.isSafeInteger(value))
      throw new Error('a number must be whole, and a large one written as a string')
    return typeof value === 'string' && value.trim() === '' ? 'AAAA' : value
  })
  try {
    spec.funcArgsToScVals(method, JSON.parse(filled))
  } catch {
    throw new Error('an integer is blank')
  }
  return values
}

export async function intentOf(
  client: Client,
  { contract: address, method, args }: ContractCall,
): Promise<Intent> {
  const contract = parseAddress(address, 'C', 'The contract')
  const spec = await specOf(client, contract)
  const fn = spec.funcs().find(({ name }) => name.toString() === method)
  if (!fn)
    throw new StarlatchError('INVALID_INPUT', `${contract} has no function ${quote(method)}.`)
  const names = fn.inputs.map(({ name }) => name.toString())
  try {
    const stray = Object.keys(args).find((name) => !names.includes(name))
    if (stray) throw new Error(`there is no ${stray}`)
    return withAnySubCalls({ contract, method, args: exactArgs(spec, method, args) })
  } catch (error) {
    const expected = firstFew(names.map((name) => quote(name, 30))).join(', ')
    throw new StarlatchError(
      'INVALID_INPUT',
      `The arguments do not fit: ${plainText((error as Error).message, 120)}. It takes ${expected || 'none'}.`,
    )
  }
}
