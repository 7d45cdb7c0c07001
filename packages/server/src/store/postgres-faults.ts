// Says why PostgreSQL, or a pooler before it, could not be used.
import { StarlatchError } from '@starlatch/core'

const NO_DATABASE = 'the server has no database of that name'
const WRONG_PASSWORD = 'the user or the password is wrong'

/** Each is tried on a fault's code and message. PgBouncer gives all of its faults one code. */
const MEANINGS: readonly (readonly [RegExp, string])[] = [
  [/^3D000|no such database/, NO_DATABASE],
  [/^28P01|^08P01 .*(authentication failed|no such user)/, WRONG_PASSWORD],
  [
    /^(08P01 SSL required|28000 .*(no encryption|SSL off))/,
    'the server does not let that user in without TLS: add sslmode=verify-full to the URL',
  ],
  [/^28000/, 'the server does not let that user in'],
  [/unsupported startup parameter/, 'the pooler refuses a parameter of the URL, such as options'],
  [/^53300|no more connections allowed/, 'the server takes no more connections'],
  [/does not support SSL/, 'the URL asks for TLS, and the server offers none'],
  [
    /^(\w*SELF_SIGNED_CERT|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_SIGNATURE_FAILURE)/,
    "its TLS certificate is from no trusted authority: name the authority's file as sslrootcert in the URL",
  ],
  [/^ERR_TLS_CERT_ALTNAME_INVALID/, "its TLS certificate is not for the URL's host"],
  [/^CERT_HAS_EXPIRED/, 'its TLS certificate has expired'],
  [
    /^(ENOENT|EACCES|EISDIR|ENOTDIR) .*, (open|read)/,
    'the file that the URL names as sslrootcert, sslcert or sslkey cannot be read',
  ],
]

/** The driver's messages can quote the URL, so only a fault's meaning or code is passed on. */
export function unavailable(cause: unknown): StarlatchError {
  const { code, message } = cause as { code?: string; message?: string }
  const meaning = MEANINGS.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1]
  return new StarlatchError(
    'STORE_UNAVAILABLE',
    `The database cannot be reached (${meaning ?? code ?? 'the connection was lost'}).`,
  )
}

/** The classes of SQLSTATE that are about the server or the connection, and not about the statement. */
export const isOutage = (error: unknown): boolean =>
  !/^(?!08|40|53|57|25P03)[0-9A-Z]{5}$/.test((error as { code?: string }).code ?? '') ||
  'errno' in (error as object)
