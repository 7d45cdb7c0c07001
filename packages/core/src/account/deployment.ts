/** Where Starlatch's contracts are on a network. */
export interface Contracts {
  /** The code that new accounts get, in hex. */
  readonly accountWasmHash: string
  readonly factory: string
  readonly webauthnVerifier: string
  readonly ed25519Verifier: string
  readonly p256Verifier: string
  /** The first permissions policy. Grants use it only where there is no second. */
  readonly permissionsPolicy: string
  /** The second permissions policy, which new grants use. */
  readonly permissionsPolicyV2?: string
  /** Makes several calls under one signature. */
  readonly batch?: string
  readonly thresholdPolicy: string
  readonly weightedThresholdPolicy: string
  readonly spendingLimitPolicy: string
  readonly webAuth: string
  readonly nativeToken: string
}
