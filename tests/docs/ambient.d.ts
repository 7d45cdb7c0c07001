// What a sample may use without declaring it. Functions are never here: a sample imports those.
import type { Account, Client, Contracts, SigningRequest } from 'starlatch'
import type { Agent } from 'starlatch/agent'
import type { WebAuth } from 'starlatch/server'
import type { RunningLocalnet } from 'starlatch/testing'

declare global {
  const account: Account
  const agent: Agent
  const auth: WebAuth
  const client: Client
  const contracts: Contracts
  const net: RunningLocalnet
  const theirCopy: SigningRequest

  const address: string, shop: string, dex: string, usdc: string, denyList: string
  const agentKey: string, alice: string, bob: string, carol: string, secret: string
  const networkPassphrase: string, signedXdr: string, entryXdr: string
  const args: string[]
  const kms: {
    publicKey(name: string): Promise<Uint8Array>
    sign(name: string, message: Uint8Array): Promise<Uint8Array>
  }
}
