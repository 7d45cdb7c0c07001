import type { ErrorCode } from '../errors.ts'

type Meaning = readonly [name: string, code: ErrorCode]

const policy = (name: string): Meaning => [name, 'POLICY_REFUSED']
const assertion = (name: string): Meaning => [name, 'SIGNATURE_INVALID']

/** The errors that an account, its verifiers and its policies raise while they check an entry. */
export const authErrors: Readonly<Record<number, Meaning>> = {
  3000: ['ContextRuleNotFound', 'RULE_NOT_FOUND'],
  // The account has one error for a rule that has expired, is out of scope or lacks signers.
  3002: ['UnvalidatedContext', 'RULE_REFUSED'],
  3003: assertion('ExternalVerificationFailed'),
  3014: ['ContextRuleIdsLengthMismatch', 'AUTH_MALFORMED'],
  3016: ['UnauthorizedSigner', 'SIGNER_NOT_IN_RULE'],
  3017: ['DelegatedSignerIsContextContract', 'RULE_REFUSED'],
  3110: assertion('SignaturePayloadInvalid'),
  3111: assertion('ClientDataTooLong'),
  3112: assertion('JsonParseError'),
  3113: assertion('TypeFieldInvalid'),
  3114: assertion('ChallengeInvalid'),
  3115: assertion('AuthDataFormatInvalid'),
  3116: assertion('PresentBitNotSet'),
  3117: assertion('VerifiedBitNotSet'),
  3118: assertion('BackupEligibilityAndStateNotSet'),
  3119: assertion('KeyDataInvalid'),
  3200: policy('SmartAccountNotInstalled'),
  3202: ['NotAllowed', 'SIGNERS_MISSING'],
  3210: policy('SmartAccountNotInstalled'),
  3213: ['NotAllowed', 'SIGNERS_MISSING'],
  3220: policy('SmartAccountNotInstalled'),
  3221: ['SpendingLimitExceeded', 'LIMIT_EXCEEDED'],
  3223: policy('NotAllowed'),
  3224: ['HistoryCapacityExceeded', 'LIMIT_HISTORY_FULL'],
  3226: policy('LessThanZero'),
}
