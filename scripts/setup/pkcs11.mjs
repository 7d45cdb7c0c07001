// Compiles pkcs11js for the tests that use a PKCS#11 device. The install leaves it unbuilt.
import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { once } from './stamp.mjs'
import { env, fail, node, root, run } from './toolchain.mjs'

/** The folder with the headers of the Node that runs the tests, if they came with it. */
function nodeFolder() {
  const prefix = join(realpathSync(node), '../..')
  // npm's `node` package keeps the release itself in a package for the platform.
  const nested = join(prefix, 'node_modules')
  const inner = existsSync(nested) ? readdirSync(nested).map((name) => join(nested, name)) : []
  return [prefix, ...inner].find((folder) => existsSync(join(folder, 'include/node/node_api.h')))
}

export function buildPkcs11() {
  const cwd = realpathSync(join(root, 'node_modules/pkcs11js'))
  // It uses Node-API, so one build serves every Node on this platform.
  once(join(cwd, 'build/.stamp'), `${process.platform} ${process.arch}`, () => {
    console.error('Building pkcs11js…')
    // Without a folder, node-gyp downloads the headers.
    const headers = nodeFolder()
    const withHeaders = { ...env, ...(headers && { npm_config_nodedir: headers }) }
    if (!run('npm', ['run', '--silent', 'build'], { cwd, env: withHeaders, quiet: true }))
      fail('pkcs11js could not be built. It needs a C++ compiler, make and Python.')
  })
}
