import assert from 'node:assert/strict'
import { Keypair, Networks, TransactionBuilder, WebAuth } from '@stellar/stellar-sdk'
import { sep10 } from 'starlatch/webauth'
import { cycle, faster, inTurns, type Result, timed, times } from './measure.ts'

/** Each challenge is of another client, so nothing that is remembered about a key can help. */
export async function run(): Promise<Result[]> {
  const server = Keypair.random()
  const [homeDomain, webAuthDomain] = ['shop.example', 'auth.shop.example']
  const networkPassphrase = Networks.TESTNET
  const site = { homeDomain, webAuthDomain, networkPassphrase }
  const serverAccount = server.publicKey()
  const signingKey = server.secret()
  const next = cycle(
    await times(1500, async () => {
      const client = Keypair.random()
      const account = client.publicKey()
      const challenge = await sep10.buildChallenge({ ...site, signingKey, account })
      const tx = TransactionBuilder.fromXdr(challenge, networkPassphrase)
      tx.sign(client)
      const signers = [{ key: account, weight: 1, type: 'ed25519_public_key' }]
      return { signed: tx.toXdr(), account, signers }
    }),
  )
  const figures = await inTurns(20, {
    ours: () =>
      timed(100, () => {
        const { signed, account, signers } = next()
        const options = { ...site, serverAccount, signers, threshold: 1 }
        assert.equal(sep10.verifyThreshold(signed, options).signers[0], account)
      }),
    peer: () =>
      timed(8, () => {
        const { signed, account, signers } = next()
        const [signer] = WebAuth.verifyChallengeTxThreshold(
          ...([
            signed,
            serverAccount,
            networkPassphrase,
            1,
            signers,
            homeDomain,
            webAuthDomain,
          ] as const),
        )
        assert.equal(signer, account)
      }),
  })
  return [faster('Verify a SEP-10 challenge', figures, 15)]
}
