// Asks before signing what someone else's link says.
import { createInterface } from 'node:readline/promises'
import { type EntryExplanation, StarlatchError } from '@starlatch/core'
import { plainOutput } from './program-output.ts'

interface Words {
  readonly question: string
  /** What to do where there is no terminal to ask on. */
  readonly advice: string
  /** Is shown before what will be signed. */
  readonly preface?: readonly string[]
}

/** Returns an account's `review` hook, which asks on the terminal. */
export const confirm =
  ({ question, advice, preface = [] }: Words) =>
  async (entries: readonly EntryExplanation[]): Promise<boolean> => {
    const lines = entries.flatMap(({ actions, warnings }) => [...actions, ...warnings])
    console.error(plainOutput([...preface, ...lines]))
    if (!process.stdin.isTTY)
      throw new StarlatchError('REVIEW_DECLINED', `Someone else wrote this link. ${advice}`)
    const prompt = createInterface({ input: process.stdin, output: process.stderr })
    // Ctrl-C and Ctrl-D reject the question.
    const answer = await prompt.question(`${question} [y/N] `).catch(() => 'no')
    prompt.close()
    return /^y(es)?$/i.test(answer.trim())
  }
