import type { NamedContract } from '@starlatch/client'

/** Each contract of a deployment, with the name of its Wasm file. */
export const CONTRACT_FILES: Record<NamedContract, string> = {
  factory: 'factory',
  webauthnVerifier: 'webauthn-verifier',
  ed25519Verifier: 'ed25519-verifier',
  p256Verifier: 'p256-verifier',
  permissionsPolicy: 'permissions-policy',
  thresholdPolicy: 'threshold-policy',
  weightedThresholdPolicy: 'weighted-threshold-policy',
  spendingLimitPolicy: 'spending-limit-policy',
  webAuth: 'web-auth',
}
