// The server's processor time for a SEP-45 login, beside that of 0.1.0.
import assert from 'node:assert/strict'
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { xdr } from '@stellar/stellar-sdk'
import { grantSession, type Signer } from 'starlatch'
import { fundedAccount, startLocalnet, testKey } from 'starlatch/testing'
import { entryFromXdr, entryToXdr, signUnderRules } from '../packages/core/src/index.ts'
import { firstRelease } from './first-release.ts'
import { load, send } from './login-load.ts'
import { type LoginServer, processorMsEach, startLoginServer } from './login-server.ts'
import { cycle, inTurns, type Result, timed, times, within } from './measure.ts'

const ACCOUNTS = 30
const LOGINS_IN_A_TURN = 180

/** A key of an account, with all that it takes to sign without a call to the node. */
interface User {
  readonly address: string
  readonly ruleId: number
  readonly signer: Signer
  readonly verifier: string
}

async function logIn(url: string, { address, ruleId, signer, verifier }: User): Promise<void> {
  const endpoint = `${url}/auth/contracts`
  const { authorization_entries: challenge = '', network_passphrase: networkPassphrase = '' } =
    await send(`${endpoint}?account=${address}`)
  const [first, ...others] = xdr.decodeArray(xdr.SorobanAuthorizationEntry, challenge, 'base64')
  const own = first && entryFromXdr(first)
  assert(own?.address === address)
  const listed = { type: 'external', verifier, keyData: signer.keyData } as const
  const [signed] = await signUnderRules(own, {
    networkPassphrase,
    ruleIds: [ruleId],
    signers: [{ signer, listed }],
  })
  const entries = [entryToXdr(signed), ...others]
  const authorization_entries = xdr.encodeArray(xdr.SorobanAuthorizationEntry, entries, 'base64')
  assert((await send(endpoint, { authorization_entries })).token)
}

/** Both servers read the same node over HTTP. A passkey, an Ed25519 key and a session key take turns. */
export async function run(): Promise<Result[]> {
  const build = firstRelease()
  using temporary = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const folder = temporary.path
  const localnet = await startLocalnet({ server: { index: false } })
  const ours = await startLoginServer('ours', localnet, { folder })
  const peer = await startLoginServer('ours', localnet, { folder, build })
  const { ed25519Verifier, webauthnVerifier } = localnet.contracts
  const login = [ours, peer].map(({ url }) => new URL(url).host)

  async function newUsers(): Promise<User[]> {
    const [key, sessionKey] = [testKey(), testKey()]
    const byPasskey = await fundedAccount(localnet)
    const byKey = await fundedAccount(localnet, { signer: key })
    await grantSession(byPasskey, { key: sessionKey, expiresIn: '1d', login })
    const [passkey] = byPasskey.signers
    assert(passkey?.scheme === 'webauthn')
    return [
      { address: byPasskey.address, ruleId: 0, signer: passkey, verifier: webauthnVerifier },
      { address: byKey.address, ruleId: 0, signer: key, verifier: ed25519Verifier },
      { address: byPasskey.address, ruleId: 1, signer: sessionKey, verifier: ed25519Verifier },
    ]
  }
  const next = cycle((await times(ACCOUNTS, newUsers)).flat())

  function compare(repeat: typeof load) {
    const turn = (server: LoginServer) => () =>
      processorMsEach(server, LOGINS_IN_A_TURN, () =>
        repeat(LOGINS_IN_A_TURN, () => logIn(server.url, next())),
      )
    return inTurns(8, { ours: turn(ours), peer: turn(peer) })
  }
  const busy = await compare(load)
  const quiet = await compare(timed)
  await Promise.all([ours.stop(), peer.stop(), localnet.close()])
  return [
    within('Processor time for a SEP-45 login, 16 at once', busy, 0.5),
    within('The same, one at a time', quiet, 0.5),
  ]
}
