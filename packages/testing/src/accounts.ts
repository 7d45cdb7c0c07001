import { type Account, type Client, createAccount } from '@starlatch/client'
import { type Ed25519Signer, ed25519Signer, generateSecret, type Signer } from '@starlatch/core'
import type { Localnet } from '@starlatch/localnet'
import { type Passkey, registerPasskey } from '@starlatch/passkey'
import { type SoftwareAuthenticator, softwareAuthenticator } from './software-authenticator.ts'

export type TestKey = Ed25519Signer & { readonly secret: string }

export type TestPasskey = Passkey & { readonly authenticator: SoftwareAuthenticator }

/** A new Ed25519 key. It has no account on the chain. */
export function testKey(): TestKey {
  const secret = generateSecret()
  return { ...ed25519Signer(secret), secret }
}

/** A new passkey, on an authenticator of its own. `account` makes it a backup for that account. */
export async function testPasskey({
  account,
}: {
  readonly account?: string
} = {}): Promise<TestPasskey> {
  const authenticator = softwareAuthenticator()
  return { ...(await registerPasskey({ userName: 'test', authenticator, account })), authenticator }
}

type Funder = Pick<Localnet, 'fund'> & Partial<Pick<Localnet, 'catchUp'>>

/** A classic account with 10,000 XLM. Nodes that lag see it at once. */
export function fundedKey(localnet: Funder): TestKey {
  const key = testKey()
  localnet.fund(key.publicKey)
  localnet.catchUp?.()
  return key
}

/** A smart account with 10,000 XLM and 10,000 test USDC. Its owner is a new passkey, unless you give one. */
export async function fundedAccount(
  localnet: Funder & { readonly client: Client },
  { signer }: { readonly signer?: Signer } = {},
): Promise<Account> {
  const account = await createAccount(localnet.client, { signer: signer ?? (await testPasskey()) })
  localnet.fund(account.address, 'XLM')
  localnet.fund(account.address, 'USDC')
  localnet.catchUp?.()
  return account
}
