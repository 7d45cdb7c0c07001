import type { ErrorCode } from '@starlatch/core'

/** The names of each contract's errors, from the first number of its range on. */
const RANGES: Record<number, string> = {
  3000:
    'ContextRuleNotFound - UnvalidatedContext ExternalVerificationFailed NoSignersAndPolicies PastValidUntil SignerNotFound ' +
    'DuplicateSigner PolicyNotFound DuplicatePolicy TooManySigners TooManyPolicies MathOverflow KeyDataTooLarge ' +
    'ContextRuleIdsLengthMismatch NameTooLong UnauthorizedSigner DelegatedSignerIsContextContract SelfDelegatedSigner',
  3110:
    'SignaturePayloadInvalid ClientDataTooLong JsonParseError TypeFieldInvalid ChallengeInvalid AuthDataFormatInvalid ' +
    'PresentBitNotSet VerifiedBitNotSet BackupEligibilityAndStateNotSet KeyDataInvalid',
  3200: 'SmartAccountNotInstalled InvalidThreshold NotAllowed AlreadyInstalled',
  3210: 'SmartAccountNotInstalled InvalidThreshold MathOverflow NotAllowed AlreadyInstalled',
  3220:
    'SmartAccountNotInstalled SpendingLimitExceeded InvalidLimitOrPeriod NotAllowed HistoryCapacityExceeded ' +
    'AlreadyInstalled LessThanZero OnlyCallContractAllowed',
  3300:
    'NotInstalled AlreadyInstalled InvalidPermissions NoSigner NotStarted Ended CallNotAllowed ManagementNotAllowed ' +
    'UncountedSpending InvalidTransfer RecipientNotAllowed OverCallCap OverLimit LoginNotAllowed Paused',
}

export const errorNames: ReadonlyMap<number, string> = new Map(
  Object.entries(RANGES).flatMap(([first, names]) =>
    names
      .split(' ')
      .flatMap((name, i): [number, string][] => (name === '-' ? [] : [[Number(first) + i, name]])),
  ),
)

const codes: Readonly<Record<number, ErrorCode>> = {
  3000: 'RULE_NOT_FOUND',
  // The account has one error for a rule that has expired, is out of scope or lacks signers.
  3002: 'RULE_REFUSED',
  3003: 'SIGNATURE_INVALID',
  3014: 'AUTH_MALFORMED',
  3016: 'SIGNER_NOT_IN_RULE',
  3017: 'RULE_REFUSED',
  3202: 'SIGNERS_MISSING',
  3213: 'SIGNERS_MISSING',
  3221: 'LIMIT_EXCEEDED',
  3224: 'LIMIT_HISTORY_FULL',
  3303: 'SIGNERS_MISSING',
  3304: 'RULE_NOT_STARTED',
  3305: 'RULE_EXPIRED',
  3306: 'CALL_NOT_ALLOWED',
  3307: 'ADMIN_REQUIRED',
  3308: 'SPENDING_NOT_ALLOWED',
  3310: 'RECIPIENT_NOT_ALLOWED',
  3311: 'CALL_CAP_EXCEEDED',
  3312: 'LIMIT_EXCEEDED',
  3313: 'LOGIN_NOT_ALLOWED',
  3314: 'RULE_PAUSED',
}

/** The code for an error that was raised while an account checked an entry, in the named function. */
export function authErrorCode(
  contractError: number | undefined,
  raisedIn: string | undefined,
): ErrorCode {
  const fallback =
    raisedIn === 'verify'
      ? 'SIGNATURE_INVALID'
      : raisedIn === 'enforce'
        ? 'POLICY_REFUSED'
        : 'AUTH_REFUSED'
  return codes[contractError ?? -1] ?? fallback
}
