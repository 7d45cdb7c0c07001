// Runs Cargo for a Wasm target, with rustup's target or with a toolchain that builds std itself.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'

const DEBIAN_PACKAGES = 'rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22'

function rustc(args, env) {
  const { status, stdout } = spawnSync('rustc', args, { env, encoding: 'utf8' })
  return status === 0 ? stdout.trim() : undefined
}

/** Finds a toolchain for `target`. `std` names the crates to build where the target has none. */
export function toolchain(target, std) {
  const libdir = rustc(['--print', 'target-libdir', '--target', target], process.env)
  if (libdir && existsSync(libdir)) return describe(process.env, target, [])

  if (!existsSync('/usr/lib/rustlib/src/rust/library') || !existsSync('/usr/bin/wasm-ld-22')) {
    throw new Error(
      `No Rust toolchain can build for ${target}. Run "rustup target add ${target}", ` +
        `or on Debian "apt-get install --no-install-recommends ${DEBIAN_PACKAGES}".`,
    )
  }
  const env = {
    ...process.env,
    PATH: `/usr/bin:${process.env.PATH}`,
    RUSTC_BOOTSTRAP: '1',
    [`CARGO_TARGET_${target.replaceAll('-', '_').toUpperCase()}_LINKER`]: 'wasm-ld-22',
  }
  return describe(env, target, [`-Zbuild-std=${std}`])
}

function describe(env, target, flags) {
  const cargoHome = env.CARGO_HOME ?? join(homedir(), '.cargo')
  return {
    compiler: rustc(['--version'], env),
    checkFormat: (cwd) =>
      execFileSync('cargo', ['fmt', '--all', '--check'], { cwd, env, stdio: 'inherit' }),
    /** Builds the workspace in `cwd`, has clippy pass it, and returns the folder that holds the Wasm. */
    build(cwd, { rustflags = [], variables = {} }) {
      const cargo = (args, options) => execFileSync('cargo', args, { cwd, env, ...options })
      const metadata = JSON.parse(
        cargo(['metadata', '--locked', '--format-version=1'], { maxBuffer: 2 ** 28 }),
      )
      // Panic messages carry source paths. Without these the output would depend on the machine.
      const registries = metadata.packages
        .filter(({ source }) => source)
        .map(({ manifest_path }) => join(manifest_path, '../..'))
      const remaps = [
        `${cargoHome}=cargo`,
        ...[...new Set(registries)].map((dir) => `${dir}=crates`),
      ]
      const allFlags = [...rustflags, ...remaps.map((remap) => `--remap-path-prefix=${remap}`)]
      const scope = ['--locked', '--release', '--target', target, ...flags]
      const options = {
        stdio: 'inherit',
        env: { ...env, ...variables, CARGO_ENCODED_RUSTFLAGS: allFlags.join('\x1f') },
      }
      cargo(['build', ...scope], options)
      // With the build's settings, it does not compile the macros again.
      cargo(['clippy', '--quiet', '--workspace', ...scope, '--', '-D', 'warnings'], options)
      return join(metadata.target_directory, target, 'release')
    },
  }
}
