// The server's keys in a PKCS#11 device, from its settings.
import type { Ed25519Signer } from '@starlatch/core'
import { type Logger, openPkcs11Token, type Pkcs11Token } from '@starlatch/server'
import type { Name, Settings } from './settings.ts'

/** The settings that a device cannot do without. */
export const DEVICE_SETTINGS: readonly Name[] = ['pkcs11_module', 'pkcs11_token', 'pkcs11_pin']

/** The keys that the settings place in a device. */
export interface DeviceKeys {
  signingKey?: Ed25519Signer
  sponsorKey?: Ed25519Signer
}

/** Whether any key is to come from a device. */
export const usesDevice = (settings: Settings): boolean =>
  settings.signing_key_label !== undefined || settings.sponsor_key_label !== undefined

/**
 * Settings that contradict each other. Each would leave a key outside the device that the operator
 * believes to be inside it. `fromModule` is what `signer_module` supplies.
 */
export function deviceFaults(
  given: ReadonlySet<Name>,
  fromModule: { signingKey?: unknown; sponsorKey?: unknown },
): string[] {
  const keys = [
    ['signing_key', 'signing_key_label', fromModule.signingKey],
    ['sponsor_key', 'sponsor_key_label', fromModule.sponsorKey],
  ] as const
  const inDevice = keys.filter(([, label]) => given.has(label))
  const unused = DEVICE_SETTINGS.find((name) => given.has(name))
  if (unused && inDevice.length === 0)
    return [
      `${unused}: No key is taken from the device. Set signing_key_label or sponsor_key_label.`,
    ]
  return inDevice
    .filter(([name, , signer]) => given.has(name) || signer)
    .map(([name, label, signer]) => {
      const other = signer ? 'signer_module' : name
      return `${label}: That key is also given by ${other}. Keep one of the two.`
    })
}

/** Logs in to the token that the settings name. */
export const openDevice = (settings: Settings, logger?: Logger): Promise<Pkcs11Token> =>
  openPkcs11Token({
    module: settings.pkcs11_module ?? '',
    token: settings.pkcs11_token ?? '',
    pin: settings.pkcs11_pin ?? '',
    sessions: settings.pkcs11_sessions,
    logger,
  })

/** Both keys share one login, which lasts as long as this process. */
export async function deviceKeys(settings: Settings, logger?: Logger): Promise<DeviceKeys> {
  if (!usesDevice(settings)) return {}
  const token = await openDevice(settings, logger)
  const signerOf = (label?: string) => (label === undefined ? undefined : token.signer(label))
  return {
    signingKey: await signerOf(settings.signing_key_label),
    sponsorKey: await signerOf(settings.sponsor_key_label),
  }
}
