import type { AccountSigner, CredentialType } from '@starlatch/core'
import type { Fetch, RpcInput } from '@starlatch/rpc'
import type { Wallet } from './wallet.ts'

/** Who signs: keys and passkeys that you hold, a SEP-43 wallet, or both. */
export interface Signatories {
  /** Each is a signer or an `S…` secret key. */
  readonly signers?: readonly (AccountSigner | string)[]
  readonly wallet?: Wallet
}

export interface LoginOptions extends Signatories {
  /** The domain whose `stellar.toml` names the endpoints. */
  readonly homeDomain: string
  /** A `G…`, `M…` or `C…` address. */
  readonly account: string
  /** The network that you mean to sign for. A server on another is refused. */
  readonly networkPassphrase: string
  /** Needed for a `C…` account. */
  readonly rpc?: RpcInput
  readonly memo?: string | bigint
  /** Proves which wallet is signing in. Its key is the `SIGNING_KEY` of that domain. */
  readonly clientDomain?: Signatories & {
    readonly domain: string
    /** With a `wallet`: that key, which saves fetching the domain's `stellar.toml`. */
    readonly account?: string
  }
  /**
   * For a server that wants an `Authorization` header on the challenge request: `true` to
   * sign one with the client domain's key or else the account's, or a token that is signed already.
   */
  readonly authorization?: boolean | string
  /** For a `C…` account: sign under this rule, in place of the narrowest that allows it. */
  readonly ruleId?: number
  /** For a `C…` account: the credential type of its entry. By default, as the server sent it. */
  readonly credentials?: CredentialType
  readonly fetch?: Fetch
  /** The clock, in milliseconds. */
  readonly now?: () => number
}
