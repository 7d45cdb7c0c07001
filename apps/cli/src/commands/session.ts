import { existsSync } from 'node:fs'
import {
  describeTerms,
  grantSession,
  listRules,
  pairingLink,
  readPairingLink,
  revokeSession,
} from '@starlatch/client'
import { ed25519Signer, generateSecret, isLimited } from '@starlatch/core'
import { type Command, Option } from 'commander'
import {
  accountOf,
  clientOf,
  command,
  group,
  type Options,
  print,
  walletOption,
} from '../command.ts'
import { confirm } from '../confirm.ts'
import { readKeyFile, writeKeyFile } from '../files/key-file.ts'
import {
  forKey,
  type GrantOptions,
  grantOf,
  TERM_FLAGS,
  withGrantOptions,
} from '../grant-options.ts'
import { ruleLines } from '../rule-text.ts'
import { nameTheFlag, unsafeOption } from '../unsafe-option.ts'
import { approveCommand } from './session-approve.ts'
import { ruleOrKey, stateCommands } from './session-state.ts'

async function request(
  file: string,
  options: Options & GrantOptions & { wait?: boolean; walletUrl?: string },
): Promise<void> {
  const secret = existsSync(file) ? undefined : generateSecret()
  const { publicKey: key } = secret ? ed25519Signer(secret) : await readKeyFile(file)
  const grant = forKey(await grantOf(options), key)
  const client = await clientOf(options)
  // Reading the terms here finds a fault before the owner has to.
  const terms = await describeTerms(client, grant)
  const link = pairingLink(options.walletUrl ?? options.url, { ...grant, key })
  if (secret) writeKeyFile(file, secret)
  print(options, { key, link, terms }, [
    ...terms,
    '',
    `Ask the account's owner to open this link, and to check that it shows key ${key}:`,
    '',
    link,
  ])
  if (!options.wait) return
  const { waitForPairing } = await import('@starlatch/agent')
  const account = await waitForPairing(client, key, { renewing: secret === undefined })
  print(options, { key, account }, [
    '',
    `Approved by ${account}. Check with the owner that this is their account.`,
  ])
}

const confirmGrant = confirm({
  question: 'Grant this?',
  advice: 'Read its terms above, and add --yes to grant them.',
})

async function grant(
  key: string | undefined,
  options: Options & GrantOptions & { link?: string; yes?: boolean; unsafe?: boolean },
): Promise<void> {
  const { link, yes, unsafe } = options
  const terms = forKey(link ? readPairingLink(link) : await grantOf(options), key)
  const account = await accountOf(options, { signing: true })
  const { ruleId, hash } = await grantSession(
    { ...account, review: link && !yes ? confirmGrant : undefined },
    terms,
    { unsafe },
  ).catch(nameTheFlag)
  // The grant is made. Failing to read it back must not make it look refused.
  const rule = (await listRules(account).catch(() => [])).find((listed) => listed.ruleId === ruleId)
  print(options, { hash, ruleId, rule }, rule ? ruleLines(rule) : `Granted as rule ${ruleId}.`)
}

async function list(options: Options): Promise<void> {
  const sessions = (await listRules(await accountOf(options))).filter(({ role }) => isLimited(role))
  print(
    options,
    { sessions },
    sessions.length > 0 ? sessions.flatMap(ruleLines) : 'The account has no sessions.',
  )
}

async function revoke(which: string, options: Options): Promise<void> {
  const target = ruleOrKey(which)
  const { hash } = await revokeSession(await accountOf(options, { signing: true }), target)
  print(options, { hash }, `Revoked, in transaction ${hash}.`)
}

const OWNER = '--account C… --key owner.key'

export const sessionCommand = (): Command =>
  group(
    'session',
    'Ask for, grant, list, pause and revoke sessions',
    `session grant G… --limit 10 --per 1d --expires-in 7d ${OWNER}`,
    [
      withGrantOptions(
        command(
          'request',
          "Make an agent's key, and a link that asks for a grant",
          'session request agent.key --limit 10 --per 1d --expires-in 7d',
          'server',
        ),
      )
        .argument('<key-file>', 'it is made if it does not exist')
        .option('--wait', 'wait up to ten minutes for the approval, and print the account')
        .addOption(walletOption())
        .action(request),
      withGrantOptions(
        command(
          'grant',
          'Grant a session to a key',
          `session grant G… --limit 10 --per 1d --expires-in 7d ${OWNER}`,
          'server',
          'account',
          'key',
        ),
      )
        .argument('[public-key]', 'unless the file or the link names it')
        .addOption(
          new Option('--link <link>', "an agent's pairing link").conflicts([
            ...TERM_FLAGS,
            'file',
            'name',
            'expiresIn',
          ]),
        )
        .option('--yes', "grant a link's terms without asking")
        .addOption(unsafeOption())
        .action(grant),
      command(
        'list',
        'List the sessions, with what each has left',
        'session list --account C…',
        'server',
        'account',
      ).action(list),
      approveCommand(),
      ...stateCommands(),
      command(
        'revoke',
        'End a session at once',
        `session revoke G… ${OWNER}`,
        'server',
        'account',
        'key',
      )
        .argument('<rule-or-key>', "a rule's number, or a public key to end all its sessions")
        .action(revoke),
    ],
  )
