// SEP-10 as the SDK's documentation has it. Nothing here stops a challenge from being used twice.
import { Keypair, rpc, StrKey, WebAuth } from '@stellar/stellar-sdk'
import express from 'express'
import { generateKeyPair, SignJWT } from 'jose'
import { host, settings } from './host.ts'

const { networkPassphrase } = settings
const server = Keypair.fromSecret(settings.signingKey)
const node = new rpc.Server(settings.rpc, { allowHttp: true })
const { privateKey } = await generateKeyPair('ES256')

await host((app, url) => {
  const domain = new URL(url).host
  app.get('/auth', ({ query }, response) => {
    const transaction = WebAuth.buildChallengeTx(
      server,
      String(query.account),
      domain,
      900,
      networkPassphrase,
      domain,
    )
    response.json({ transaction, network_passphrase: networkPassphrase })
  })
  app.post('/auth', express.json(), async ({ body: { transaction } }, response) => {
    const { clientAccountID: key } = WebAuth.readChallengeTx(
      transaction,
      server.publicKey(),
      networkPassphrase,
      domain,
      domain,
    )
    const account = await node.getAccountEntry(key)
    const [weight = 0, , medium = 0] = account.thresholds.value
    const others = account.signers.flatMap(({ key, weight }) =>
      key.type === 'signerKeyTypeEd25519'
        ? { key: StrKey.encodeEd25519PublicKey(key.ed25519.value), weight }
        : [],
    )
    const signers = [{ key, weight }, ...others].map((signer) => ({
      ...signer,
      type: 'ed25519_public_key',
    }))
    WebAuth.verifyChallengeTxThreshold(
      transaction,
      server.publicKey(),
      networkPassphrase,
      medium,
      signers,
      domain,
      domain,
    )
    const token = new SignJWT({ iss: url, sub: key }).setProtectedHeader({ alg: 'ES256' })
    response.json({ token: await token.setIssuedAt().setExpirationTime('1h').sign(privateKey) })
  })
})
