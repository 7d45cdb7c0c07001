// The server's processor time for a SEP-45 login, beside that of 0.1.0.
import assert from 'node:assert/strict'
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { xdr } from '@stellar/stellar-sdk'
import { grantSession, type Signer } from 'starlatch'
import { fundedAccount, type RunningLocalnet, startLocalnet, testKey } from 'starlatch/testing'
import { entryFromXdr, entryToXdr, signUnderRules } from '../packages/core/src/index.ts'
import { firstRelease } from './first-release.ts'
import { load, send } from './login-load.ts'
import { type LoginServer, processorMsEach, startLoginServer } from './login-server.ts'
import { cycle, inTurns, type Result, timed, times, within } from './measure.ts'

const SETS_OF_USERS = 30
const TURNS = 10
const LOGINS_IN_A_TURN = 180
const homeDomains = ['shop.example']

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

/** A passkey, an Ed25519 key and a session key. */
async function newUsers(localnet: RunningLocalnet): Promise<User[]> {
  const { ed25519Verifier, webauthnVerifier } = localnet.contracts
  const key = testKey()
  const sessionKey = testKey()
  const byPasskey = await fundedAccount(localnet)
  const byKey = await fundedAccount(localnet, { signer: key })
  await grantSession(byPasskey, { key: sessionKey, expiresIn: '1d', login: homeDomains })
  const [passkey] = byPasskey.signers
  assert(passkey?.scheme === 'webauthn')
  return [
    { address: byPasskey.address, ruleId: 0, signer: passkey, verifier: webauthnVerifier },
    { address: byKey.address, ruleId: 0, signer: key, verifier: ed25519Verifier },
    { address: byPasskey.address, ruleId: 1, signer: sessionKey, verifier: ed25519Verifier },
  ]
}

/** Both servers read the same node over HTTP. It closes the localnet when it is done. */
async function compareOn(
  localnet: RunningLocalnet,
  users: User[],
  { folder, build }: { folder: string; build: string },
) {
  const ours = await startLoginServer('ours', localnet, { folder, homeDomains })
  const peer = await startLoginServer('ours', localnet, { folder, homeDomains, build })
  const next = cycle(users)
  function compare(repeat: typeof load) {
    const turn = (server: LoginServer) => () =>
      processorMsEach(server, LOGINS_IN_A_TURN, () =>
        repeat(LOGINS_IN_A_TURN, () => logIn(server.url, next())),
      )
    return inTurns(TURNS, { ours: turn(ours), peer: turn(peer) })
  }
  const busy = await compare(load)
  const quiet = await compare(timed)
  await Promise.all([ours.stop(), peer.stop()])
  await localnet.close()
  return { busy, quiet }
}

/** The accounts are made on instant ledgers, and the same chain then goes on at a network's pace. */
export async function run(): Promise<Result[]> {
  const build = firstRelease()
  using temporary = mkdtempDisposableSync(join(tmpdir(), 'starlatch-'))
  const folder = temporary.path
  const options = { data: join(folder, 'chain'), server: { index: false } }
  const first = await startLocalnet(options)
  const users = (await times(SETS_OF_USERS, () => newUsers(first))).flat()
  const instant = await compareOn(first, users, { folder, build })
  const paced = await compareOn(await startLocalnet({ ...options, ledgerMs: 5000 }), users, {
    folder,
    build,
  })
  return [
    within('Processor time for a SEP-45 login, 16 at once', paced.busy, 0.5),
    within('The same, one at a time', paced.quiet, 0.5),
    within('On instant ledgers, 16 at once', instant.busy, undefined),
    within('On instant ledgers, one at a time', instant.quiet, undefined),
  ]
}
