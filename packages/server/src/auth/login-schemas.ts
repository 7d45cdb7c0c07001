// What the login routes take and give. The API's description is made from these. The patterns and
// bounds only describe: the parsers behind the routes do the checking, each with a code of its own.
import * as z from 'zod'
import { DEFAULT_MAX_BODY_BYTES } from '../http/input.ts'

/** What a schema says of a text, less the space that may be around it. */
const described = (description: string, pattern: string) =>
  z.string().meta({ description, pattern: `^\\s*(${pattern})\\s*$` })

/** An empty value counts as none. */
const optional = (description: string, pattern: string) =>
  z
    .string()
    .meta({ description, pattern: `^(\\s*(${pattern})\\s*)?$` })
    .optional()

const address = (letters: string, length: number) => `[${letters}][A-Za-z2-7]{${length - 1}}`

/** A host with an optional port, of at most `length` characters in all. */
function domain(length: number): string {
  const label = '\\w([\\w-]*[A-Za-z0-9])?'
  const host = `${label}(\\.${label})*|\\[[0-9A-Fa-f:]+\\]`
  return `(?=\\S{1,${length}}\\s*$)(${host})(:[1-9][0-9]{0,4})?`
}

/** SEP-10 has 64 bytes for "<home domain> auth", and for a client domain. */
const domains = {
  home_domain: optional(
    "One of this server's home domains, in any case. By default, the first",
    domain(59),
  ),
  client_domain: optional(
    "A wallet's domain, whose stellar.toml has the key that must also sign. A server may ignore it",
    domain(64),
  ),
}

/** The query for a SEP-10 challenge. */
export const sep10Query = z.object({
  account: described('A G… or M… address', `${address('Gg', 56)}|${address('Mm', 69)}`),
  ...domains,
  memo: optional('An id from 0 to 2^64 - 1. Only a G… account can have one', '[0-9]{1,20}'),
})

/** The query for a SEP-45 challenge. */
export const sep45Query = z.object({
  account: described('A C… address', address('Cc', 56)),
  ...domains,
})

/** It may be wrapped into lines. A form that was not URL-encoded has lost its pluses. */
const signedXdr = (description: string) =>
  z
    .string()
    .meta({
      description,
      pattern: '^[A-Za-z0-9+/\\s]+(=\\s*){0,2}$',
      maxLength: DEFAULT_MAX_BODY_BYTES,
    })
    .transform((text) => text.trim().replaceAll(' ', '+'))

/** The body that asks for a SEP-10 token. */
export const sep10Body = z.object({
  transaction: signedXdr('The challenge with its signatures: a TransactionEnvelope in base64'),
})

/** The body that asks for a SEP-45 token. */
export const sep45Body = z.object({
  authorization_entries: signedXdr(
    "The challenge's entries, signed, and those of up to 8 delegated signers: an XDR list in base64",
  ),
})

const network_passphrase = z.string().describe('The network that the challenge is signed for')

/** A SEP-10 challenge. */
export const sep10Reply = z.object({
  transaction: z.base64().describe('A TransactionEnvelope, signed by the server'),
  network_passphrase,
})

/** A SEP-45 challenge. */
export const sep45Reply = z.object({
  authorization_entries: z
    .base64()
    .describe("An XDR list of SorobanAuthorizationEntry. The server's own is signed"),
  network_passphrase,
})

/** The answer to a signed challenge of either kind. */
export const tokenReply = z.object({
  token: z.string().meta({ description: 'An ES256 JWT', pattern: '^[\\w-]+\\.[\\w-]+\\.[\\w-]+$' }),
})
