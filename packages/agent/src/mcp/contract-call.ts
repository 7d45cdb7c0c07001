// A call from JSON arguments, by the interface that is in the contract's own code.
import type { Client, Intent } from '@starlatch/client'
import { bytesToHex, parseAddress, plainText, quote, StarlatchError, sha256 } from '@starlatch/core'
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
  const hash = instanceOf(
    (await readEntries(client, [instanceKey(contract)])).get(instanceKey(contract)),
  )?.wasmHash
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

/** The SDK would send a number that JSON has rounded, and would read blank text as the integer 0. */
function exactArgs(spec: Spec, method: string, args: ContractCall['args']): ScVal[] {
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
    const expected = names.map((name) => quote(name, 30)).join(', ')
    throw new StarlatchError(
      'INVALID_INPUT',
      `The arguments do not fit: ${plainText((error as Error).message, 120)}. It takes ${expected || 'none'}.`,
    )
  }
}
