import { plainText, StarlatchError } from '@starlatch/core'

interface WalletOptions {
  networkPassphrase?: string
  address?: string
}

type Answer<Fields> = Promise<
  Partial<Fields> & { signerAddress?: string; error?: { message?: string } }
>

/** The two methods of a SEP-43 wallet that a login uses. */
export interface Wallet {
  signTransaction?(xdr: string, options?: WalletOptions): Answer<{ signedTxXdr: string }>
  signAuthEntry?(
    preimageXdr: string,
    options?: WalletOptions,
  ): Answer<{ signedAuthEntry: string | Uint8Array | null }>
}

/** SEP-43 wallets return their errors, and some throw them. */
export async function askWallet<Reply extends { error?: { message?: string } }>(
  method: keyof Wallet,
  ask: () => Promise<Reply> | undefined,
): Promise<Reply> {
  let reply: Reply | undefined
  try {
    reply = await ask()
  } catch (cause) {
    throw walletRefused((cause as Error | undefined)?.message, cause)
  }
  if (!reply)
    throw new StarlatchError('LOGIN_UNSUPPORTED', `This login needs a wallet with \`${method}\`.`)
  if (reply.error) throw walletRefused(reply.error.message)
  return reply
}

export const walletRefused = (why: string | undefined, cause?: unknown): StarlatchError =>
  new StarlatchError(
    'WALLET_REFUSED',
    `The wallet did not sign: ${plainText(why ?? 'it gave no reason', 200)}`,
    { cause },
  )
