// Loads the binding, and with it the device maker's module.
import { existsSync } from 'node:fs'
import type { PKCS11 } from 'pkcs11js'
import { Refusal, reasonOf } from './refusal.ts'

const CKF_OS_LOCKING_OK = 0x2

/** A module that is ready for calls. */
export interface Module {
  readonly api: PKCS11
  /** Whether several threads may call it at once. */
  readonly isThreadSafe: boolean
}

async function loadBinding(): Promise<PKCS11> {
  try {
    const { default: binding } = await import('pkcs11js')
    return new binding.PKCS11()
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND'
    const advice = isMissing
      ? 'Install it beside Starlatch with "npm install pkcs11js"'
      : 'It is installed, but not built for this machine. Run "npm rebuild pkcs11js --ignore-scripts=false"'
    throw new Refusal(
      'INVALID_CONFIG',
      `A PKCS#11 device needs the package pkcs11js. ${advice}, which takes a C++ compiler, make and Python.`,
    )
  }
}

/** Returns whether the module does its own locking. */
function initialize(api: PKCS11): boolean {
  try {
    api.C_Initialize({ flags: CKF_OS_LOCKING_OK })
    return true
  } catch (error) {
    if (reasonOf(error) !== 'CKR_CANT_LOCK') throw error
    api.C_Initialize()
    return false
  }
}

/** Loads and initializes the shared library at `path`. */
export async function loadModule(path: string): Promise<Module> {
  const api = await loadBinding()
  const name = `The PKCS#11 module "${path}"`
  if (!existsSync(path)) throw new Refusal('INVALID_CONFIG', `${name} does not exist.`)
  try {
    api.load(path)
  } catch (error) {
    throw new Refusal('INVALID_CONFIG', `${name} cannot be loaded: ${reasonOf(error)}.`)
  }
  try {
    return { api, isThreadSafe: initialize(api) }
  } catch (error) {
    throw new Refusal(
      'SIGNER_UNAVAILABLE',
      `${name} did not start (${reasonOf(error)}). Check its own configuration, and that it can reach the device.`,
    )
  }
}
