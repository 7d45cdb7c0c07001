// A node says what a batch needs the account to authorize, as one flat list under the batch. Each
// part of that list must be what one of the batch's intents meant.
import { type Call, quote } from '@starlatch/core'
import { type Intent, isSameTree, mismatch, type RecordedCall } from '../intent.ts'

const isSameHead = (a: Call, b: Call) => isSameTree({ ...a, subCalls: [] }, { ...b, subCalls: [] })

/** How many of the first recorded calls are exactly what the intent says, if it is so. */
function exactShare(intent: Intent, recorded: readonly RecordedCall[]): number | undefined {
  // A contract that does not itself ask for authorization leaves its sub-calls in its place.
  const forms = [[intent], intent.subCalls ?? []]
  const isAsked = (call: Call, i: number) => !!recorded[i] && isSameTree(call, recorded[i])
  const isItsOwn = !!recorded[0] && isSameHead(intent, recorded[0])
  // With `approve`, no sub-calls means that they are not known, and not that there are none.
  const isOpen = (form: readonly Call[]) => form.length === 0 && (isItsOwn || !!intent.approve)
  return forms.find((form) => !isOpen(form) && form.every(isAsked))?.length
}

/** How many of the first recorded calls go to the intent's `approve`: its own, or all before the next intent's. */
function openShare(intent: Intent, later: readonly Intent[], recorded: readonly RecordedCall[]) {
  if (recorded[0] && isSameHead(intent, recorded[0])) return 1
  const starts = later.flatMap((other) => [other, ...(other.subCalls ?? []).slice(0, 1)])
  const next = recorded.findIndex((call) => starts.some((start) => isSameHead(start, call)))
  return next < 0 ? recorded.length : next
}

/** Throws unless the node asks for the batch, and under it for nothing but what the intents mean. */
export async function assertIntended(
  batch: Call,
  intents: readonly Intent[],
  [root, ...others]: readonly RecordedCall[],
): Promise<void> {
  if (!root || others.length > 0 || !isSameHead(batch, root))
    throw mismatch('The node asks the account to authorize something other than the batch.')
  let rest = root.subCalls
  for (const [i, intent] of intents.entries()) {
    let share = exactShare(intent, rest)
    if (share === undefined) {
      share = openShare(intent, intents.slice(i + 1), rest)
      const which = `call ${i + 1} of the batch`
      if (!intent.approve)
        throw mismatch(`What the node asks for ${which} differs from it or its \`subCalls\`.`)
      if (share > 0 && (await intent.approve(rest.slice(0, share))) !== true)
        throw mismatch(`\`approve\` turned down what the node asks for ${which}.`)
    }
    rest = rest.slice(share)
  }
  const [extra] = rest
  if (extra) {
    throw mismatch(
      `The node also asks the account to authorize ${quote(extra.method)} on ${extra.contract}, which no call of the batch lists.`,
    )
  }
}
