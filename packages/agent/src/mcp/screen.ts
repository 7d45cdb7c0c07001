// Decides what the MCP SDK gets to see. By itself it leaves a line that it cannot read unanswered,
// closes the connection at one that is too long, and repeats a wrong request whole in its error.
import {
  type JSONRPCErrorResponse,
  type JSONRPCMessage,
  ProtocolErrorCode,
  parseJSONRPCMessage,
} from '@modelcontextprotocol/server'
import { type ErrorCode, plainText, sizeFault } from '@starlatch/core'
import { type Line, MAX_LINE_BYTES } from './lines.ts'
import { toolResult } from './results.ts'

/** Every answer repeats the id. */
const MAX_ID_LENGTH = 256

const MAX_ERROR_LENGTH = 500

type Fields = Readonly<Record<string, unknown>>

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const isId = (id: unknown): id is string | number =>
  typeof id === 'string' ? id.length <= MAX_ID_LENGTH : Number.isSafeInteger(id)

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/**
 * The fields that stand before and after the bulk of a message: some clients write the id first, and
 * some last. A piece that is cut at a comma and closed with one brace is JSON only if that comma
 * was at the top level, so an `id` among a tool's arguments is never taken for the request's.
 */
function outerFields({ head, tail }: Exclude<Line, string>): Fields {
  const commasIn = (text: string) => [...text.matchAll(/,/g)].map(({ index }) => index)
  const starts = commasIn(head).map((at) => parsed(`${head.slice(0, at)}}`))
  const ends = commasIn(tail).map((at) => parsed(`{${tail.slice(at + 1)}`))
  // An end is whole by itself if the bulk is only space.
  return {
    ...[...starts, parsed(head)].findLast(isFields),
    ...[parsed(tail), ...ends].find(isFields),
  }
}

function refusal(fields: Fields, code: ErrorCode, why: string, rpcCode: number): JSONRPCMessage {
  const error = `The message ${why}. Nothing was done.`
  // Without a method it may be a client's answer, whose id names no request of the client's.
  const id = 'method' in fields && isId(fields.id) ? fields.id : undefined
  if (id !== undefined && fields.method === 'tools/call') {
    // A model is shown a tool's result, and often not a protocol error. The protocol of 2026 needs
    // `resultType`, and the earlier ones pass over it.
    const result = { ...toolResult({ code, error }, true), resultType: 'complete' }
    return { jsonrpc: '2.0', id, result }
  }
  return { jsonrpc: '2.0', id, error: { code: rpcCode, message: error, data: { ok: false, code } } }
}

/** The message in a line, or else the answer that refuses it. A blank line gives neither. */
export function screen(line: Line): { message?: JSONRPCMessage; answer?: JSONRPCMessage } {
  const { InvalidRequest, ParseError } = ProtocolErrorCode
  if (typeof line !== 'string') {
    const why = `is larger than ${MAX_LINE_BYTES} bytes`
    return { answer: refusal(outerFields(line), 'TOO_LARGE', why, InvalidRequest) }
  }
  if (line.trim() === '') return {}
  const value = parsed(line)
  if (value === undefined)
    return { answer: refusal({}, 'INVALID_INPUT', 'is not JSON', ParseError) }
  const fields = isFields(value) ? value : {}
  const refuse = (code: ErrorCode, why: string) => ({
    answer: refusal(fields, code, why, InvalidRequest),
  })
  const excess = sizeFault(value)
  if (excess) return refuse('TOO_LARGE', excess)
  if (typeof fields.id === 'string' && !isId(fields.id))
    return refuse('TOO_LARGE', `has an id of more than ${MAX_ID_LENGTH} characters`)
  try {
    return { message: parseJSONRPCMessage(value) }
  } catch {
    return refuse('INVALID_INPUT', 'is not one of JSON-RPC 2.0, or has a field that is not')
  }
}

/** One of the SDK's own errors, cut short, and with the `ok` and `code` of every other refusal. */
export function shortened({ error, ...rest }: JSONRPCErrorResponse): JSONRPCErrorResponse {
  // A client may need the details, such as the versions that are supported.
  const isSmall = isFields(error.data) && JSON.stringify(error.data).length <= MAX_ERROR_LENGTH
  const code: ErrorCode =
    error.code === ProtocolErrorCode.InternalError ? 'INTERNAL' : 'INVALID_INPUT'
  return {
    ...rest,
    error: {
      code: error.code,
      message: plainText(error.message, MAX_ERROR_LENGTH),
      data: { ...(isSmall ? (error.data as Fields) : {}), ok: false, code },
    },
  }
}
