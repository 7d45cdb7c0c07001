// The program that holds a PKCS#11 module for the server. `../device-process.ts` says why it is apart.
// Nothing in this folder imports a value from the rest of Starlatch, so that it starts quickly.
import { type OpenToken, openToken } from './open-token.ts'
import type { Answer, CallName, Calls, Question } from './protocol.ts'
import { Refusal, reasonOf } from './refusal.ts'

let token: OpenToken | undefined
let unanswered = 0

async function perform({ name, input }: Question): Promise<Calls[CallName]['output']> {
  if (name === 'connect') {
    token = await openToken(input)
    return token.pinState
  }
  if (!token) throw new Error('No token is open.')
  if (name === 'logIn') return token.logIn(input)
  return name === 'publicKey' ? token.publicKey(input) : token.sign(input)
}

async function answerTo(question: Question): Promise<Answer> {
  const { id } = question
  try {
    return { id, output: await perform(question) }
  } catch (error) {
    if (error instanceof Refusal) return { id, code: error.code, message: error.message }
    const message = `The PKCS#11 device failed (${reasonOf(error)}).`
    return { id, code: 'SIGNER_UNAVAILABLE', message }
  }
}

process.on('message', async (question: Question) => {
  unanswered++
  const answer = await answerTo(question)
  unanswered--
  process.send?.(answer)
})

// These reach the server's whole process group, and it needs its keys to finish its requests.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {})

// The server has closed the token, or has ended.
process.on('disconnect', () => {
  // An ordinary exit would wait for a thread that the device may never give back.
  if (unanswered > 0) process.kill(process.pid, 'SIGKILL')
  try {
    token?.close()
  } finally {
    process.exit()
  }
})
