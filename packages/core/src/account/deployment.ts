/** Where Starlatch's contracts are on a network. */
export interface Contracts {
  /** The code that new accounts get, in hex. */
  readonly accountWasmHash: string
  readonly factory: string
  readonly webauthnVerifier: string
  readonly ed25519Verifier: string
  readonly p256Verifier: string
  readonly permissionsPolicy: string
  readonly thresholdPolicy: string
  readonly weightedThresholdPolicy: string
  readonly spendingLimitPolicy: string
  readonly webAuth: string
  readonly nativeToken: string
}
