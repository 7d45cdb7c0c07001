export type { Authenticator, PasskeyOptions } from './authenticator.ts'
export { type Identified, identifyPasskey } from './identify.ts'
export { type RegisterOptions, registerPasskey } from './register.ts'
export { type Passkey, passkeySigner } from './signer.ts'
