import { type ErrorCode, inertJson, StarlatchError } from '@starlatch/core'
import { Document, type Reply } from './route.ts'

/** Any other code is a refusal of the request, and gets 400. */
const statuses: Partial<Record<ErrorCode, number>> = {
  TOKEN_MISSING: 401,
  TOKEN_INVALID: 401,
  TOKEN_EXPIRED: 401,
  TOKEN_REVOKED: 401,
  FORBIDDEN: 403,
  NOT_SPONSORED: 403,
  BUDGET_EXCEEDED: 429,
  NOT_READY: 503,
  NOT_FOUND: 404,
  NOT_INDEXED: 404,
  METHOD_NOT_ALLOWED: 405,
  TOO_LARGE: 413,
  RATE_LIMITED: 429,
  SERVER_BUSY: 503,
  INTERNAL: 500,
  NODE_UNAVAILABLE: 503,
  STORE_UNAVAILABLE: 503,
  DATA_UNREADABLE: 503,
  SIGNER_UNAVAILABLE: 503,
  PAYER_UNFUNDED: 503,
  SIGNING_KEY_UNFUNDED: 503,
  TRANSACTION_REJECTED: 503,
  TRANSACTION_UNCONFIRMED: 504,
}

/** No route uses cookies, so any origin may call them, as the SEPs require. */
const COMMON_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'date, retry-after, x-request-id, x-next-cursor, x-repeated',
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
}

export function reply(content: object, status = 200, headers: Record<string, string> = {}): Reply {
  const {
    type,
    text,
    headers: own,
  } = content instanceof Document ? content : new Document('application/json', inertJson(content))
  return {
    status,
    headers: { ...COMMON_HEADERS, 'content-type': `${type}; charset=utf-8`, ...own, ...headers },
    body: text,
  }
}

export const preflight = (methods: readonly string[]): Reply => ({
  status: 204,
  headers: {
    ...COMMON_HEADERS,
    'access-control-allow-methods': methods.join(', '),
    'access-control-allow-headers': '*, authorization, content-type',
    'access-control-max-age': '7200',
  },
  body: '',
})

const statusOf = (code: ErrorCode): number => statuses[code] ?? 400

/** What a caller is told of an error. A node's fault names its host and repeats what the provider said, and both are private. */
export const publicMessage = ({
  code,
  message,
}: Pick<StarlatchError, 'code' | 'message'>): string =>
  code === 'NODE_UNAVAILABLE' ? "The server's RPC node failed. Try again." : message

/** An error that is not ours may say anything, so the caller learns nothing of it. */
export function errorReply(error: unknown, headers: Record<string, string> = {}): Reply {
  const { code, message, hash, retryAfter } =
    error instanceof StarlatchError
      ? error
      : new StarlatchError('INTERNAL', 'The server failed. Its log has the cause.')
  const status = statusOf(code)
  return reply({ error: publicMessage({ code, message }), code, hash }, status, {
    ...(status === 401 && { 'www-authenticate': 'Bearer' }),
    ...(retryAfter !== undefined && { 'retry-after': String(retryAfter) }),
    ...headers,
  })
}
