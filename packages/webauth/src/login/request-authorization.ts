import { base64urlnopad } from '@scure/base'
import { asEd25519Signer, StarlatchError, utf8ToBytes } from '@starlatch/core'
import { secondsNow } from '../challenge.ts'
import type { LoginOptions } from './options.ts'

const LIFE_SECONDS = 300

/**
 * The token for SEP-10's optional `Authorization` header. JWT libraries need the private key, and a
 * signer may keep its own in a KMS, so the three parts are joined here.
 */
export async function requestAuthorization(
  options: LoginOptions,
  endpoint: string,
  query: Record<string, string>,
): Promise<string | undefined> {
  if (options.authorization !== true) return options.authorization || undefined
  const [key] = (options.clientDomain ?? options).signers ?? []
  if (!key) {
    throw new StarlatchError(
      'LOGIN_UNSUPPORTED',
      'A wallet cannot sign an `Authorization` header. Give a signer, or a token.',
    )
  }
  const iat = secondsNow(options)
  const signed = [
    { alg: 'EdDSA' },
    { ...query, web_auth_endpoint: endpoint, iat, exp: iat + LIFE_SECONDS },
  ]
    .map((part) => base64urlnopad.encode(utf8ToBytes(JSON.stringify(part))))
    .join('.')
  const signature = await asEd25519Signer(key, 'The signer of the header').sign(utf8ToBytes(signed))
  return `${signed}.${base64urlnopad.encode(signature)}`
}
