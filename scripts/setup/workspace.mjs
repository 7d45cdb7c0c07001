import { join } from 'node:path'
import { hashFiles, once } from './stamp.mjs'
import { ensureToolchain, fail, root, run } from './toolchain.mjs'

export function install() {
  ensureToolchain()
  const inputs = hashFiles(root, /^pnpm-.*\.yaml$|(^|\/)package\.json$/)
  once(join(root, 'node_modules/.stamp'), inputs, () => {
    console.error('Installing dependencies…')
    const args = [
      'install',
      '--frozen-lockfile',
      '--ignore-scripts',
      '--prod=false',
      '--reporter=append-only',
      '--loglevel=warn',
    ]
    if (!run('pnpm', args, { quiet: true })) fail('The dependencies could not be installed.')
  })
}

export function build() {
  const inputs = hashFiles(
    root,
    /^(exports\/|(packages|apps)\/(?!.*\.test\.ts$)|ts[^/]*$|pnpm-lock|package\.json)/,
  )
  for (const [output, command, args] of [
    ['apps/wallet/dist', 'vite', ['build', 'apps/wallet', '--logLevel=warn']],
    ['dist', 'tsdown', ['--log-level=error']],
  ]) {
    once(join(root, output, '.stamp'), inputs, () => {
      console.error(`Building ${output}…`)
      if (!run(command, args, { quiet: true })) fail('The build failed.')
    })
  }
}
