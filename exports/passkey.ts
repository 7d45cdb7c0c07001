export {
  type Authenticator,
  type Passkey,
  type PasskeyOptions,
  passkeySigner,
  type RegisterOptions,
  registerPasskey,
} from '@starlatch/passkey'
