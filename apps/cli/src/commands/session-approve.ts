// The owner's answer to an agent that asks for one payment over its cap.
import { approveRequest, reviewApproval } from '@starlatch/client'
import type { Command } from 'commander'
import { accountOf, command, type Options, print } from '../command.ts'
import { confirm } from '../confirm.ts'
import { nameTheFlag, unsafeOption } from '../unsafe-option.ts'

const DONE = {
  payment: 'Paid',
  purchase: 'The agent can now make this purchase. Allowed',
}

async function approve(
  link: string,
  options: Options & { yes?: boolean; unsafe?: boolean },
): Promise<void> {
  const { yes, unsafe } = options
  const account = await accountOf(options, { signing: true })
  const { kind, key, token, amount, to, description } = await reviewApproval(account, link)
  const review = confirm({
    preface: [...description, ''],
    question: 'Approve this?',
    advice: 'Read what it asks above, and add --yes to approve it.',
  })
  const owner = yes ? account : { ...account, review }
  const { status, receipt } = await approveRequest(owner, link, { unsafe }).catch(nameTheFlag)
  const hash = receipt?.hash
  const result = hash
    ? `${DONE[kind]} in transaction ${hash}.`
    : 'The chain has one approval of this link already, and takes no second.'
  print(options, { status, hash, kind, key, token: token.symbol, amount, to }, [
    ...(yes ? description : []),
    result,
  ])
}

/** `session approve`. */
export const approveCommand = (): Command =>
  command(
    'approve',
    "Approve an agent's link for one payment over its cap",
    'session approve https://… --account C… --key owner.key',
    'server',
    'account',
    'key',
  )
    .argument('<link>', "the agent's approval link")
    .option('--yes', 'approve without asking')
    .addOption(unsafeOption())
    .action(approve)
