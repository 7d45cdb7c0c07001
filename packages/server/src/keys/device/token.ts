// Finds a token, logs in to it, and opens its sessions.
import type { Handle, PKCS11 } from 'pkcs11js'
import type { PinState } from './protocol.ts'
import { Refusal, reasonOf } from './refusal.ts'

const CKF_SERIAL_SESSION = 0x4
const CKF_USER_PIN_COUNT_LOW = 0x1_0000
const CKF_USER_PIN_FINAL_TRY = 0x2_0000
const CKF_USER_PIN_LOCKED = 0x4_0000
const CKU_USER = 1

/** A slot with the token that was asked for. */
export interface Slot {
  readonly id: Handle
  readonly label: string
  readonly pinState: PinState
}

function pinStateOf(flags: number): PinState {
  if (flags & CKF_USER_PIN_LOCKED) return 'locked'
  if (flags & CKF_USER_PIN_FINAL_TRY) return 'last-try'
  return flags & CKF_USER_PIN_COUNT_LOW ? 'missed' : 'clear'
}

function slotAt(api: PKCS11, id: Handle): Slot | undefined {
  try {
    const { label, flags } = api.C_GetTokenInfo(id)
    // A label is padded to 32 bytes: with spaces by the standard, and with zeros by some modules.
    return { id, label: label.replaceAll('\0', ' ').trimEnd(), pinState: pinStateOf(flags) }
  } catch {
    // Someone else's card, which this module cannot read, must not hide ours.
    return undefined
  }
}

/** Slots are numbered anew when a device comes back, so a token is known by its label. */
export function findToken(api: PKCS11, label: string): Slot {
  const slots = api.C_GetSlotList(true).flatMap((id) => slotAt(api, id) ?? [])
  const [slot, ...others] = slots.filter((one) => one.label === label)
  // A guess could spend a try of another token's PIN.
  if (others.length > 0)
    throw new Refusal(
      'INVALID_CONFIG',
      `${others.length + 1} tokens have the label "${label}". Give each a label of its own.`,
    )
  if (slot) return slot
  const present = slots.filter((one) => one.label !== '').map((one) => `"${one.label}"`)
  throw new Refusal(
    'SIGNER_UNAVAILABLE',
    `The PKCS#11 module has no token "${label}". It has ${present.join(', ') || 'none'}.`,
  )
}

const PIN_FAULTS: Record<string, string> = {
  CKR_PIN_INCORRECT: 'is wrong',
  CKR_PIN_INVALID: 'is wrong: it has a character that the token does not take',
  CKR_PIN_LEN_RANGE: 'is wrong: it is too long or too short for the token',
  CKR_PIN_EXPIRED: 'has expired',
  CKR_PIN_LOCKED: 'is locked',
  CKR_USER_PIN_NOT_INITIALIZED: 'has not been set',
}

function givePin(api: PKCS11, session: Handle, { label }: Slot, pin: string): void {
  try {
    api.C_Login(session, CKU_USER, pin)
  } catch (error) {
    const reason = reasonOf(error)
    // Some devices keep a login beyond the process that made it.
    if (reason === 'CKR_USER_ALREADY_LOGGED_IN') return
    const fault = PIN_FAULTS[reason]
    if (fault === undefined) throw error
    throw new Refusal(
      'KEY_LOCKED',
      `The PIN of token "${label}" ${fault}. It is not tried again, since a token locks after a few wrong ones.`,
    )
  }
}

/** Opens up to `count` read-only sessions. One login holds for all of them. */
export function logIn(api: PKCS11, slot: Slot, pin: string, count: number): Handle[] {
  const first = api.C_OpenSession(slot.id, CKF_SERIAL_SESSION)
  givePin(api, first, slot, pin)
  const sessions = [first]
  try {
    while (sessions.length < count) sessions.push(api.C_OpenSession(slot.id, CKF_SERIAL_SESSION))
  } catch (error) {
    if (reasonOf(error) !== 'CKR_SESSION_COUNT') throw error
  }
  return sessions
}
