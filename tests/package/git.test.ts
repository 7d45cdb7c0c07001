import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inject } from 'vitest'
import { testInstall } from './installed.ts'
import { root, run } from './run.ts'

// A repository of its own, so that what is tested is the working tree and not the last commit.
testInstall('from-git', async () => {
  const repository = join(inject('scratch'), 'starlatch.git')
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false']
  const git = (...args) =>
    run(root, 'git', [
      ...settings.flatMap((setting) => ['-c', setting]),
      `--git-dir=${repository}`,
      '--work-tree=.',
      ...args,
    ])
  await run(root, 'git', ['init', '--bare', repository])
  await git('add', '--all')
  await git('commit', '--no-verify', '--message=The working tree')
  return `git+${pathToFileURL(repository)}`
})
