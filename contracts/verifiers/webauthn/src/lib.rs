//! Verifies passkey assertions. Errors (3110 to 3119) are those of
//! `stellar_accounts::verifiers::webauthn`; a wrong signature traps in the host.
#![no_std]

use soroban_sdk::xdr::FromXdr;
use soroban_sdk::{contract, contractimpl, panic_with_error, Bytes, Env, Vec};
use stellar_accounts::verifiers::webauthn::{self, WebAuthnError, WebAuthnSigData};
use stellar_accounts::verifiers::{utils::extract_from_bytes, Verifier};

#[contract]
pub struct WebAuthnVerifier;

#[contractimpl]
impl Verifier for WebAuthnVerifier {
    /// An uncompressed P-256 point, then the credential id.
    type KeyData = Bytes;
    /// The XDR of a `WebAuthnSigData`.
    type SigData = Bytes;

    fn verify(e: &Env, signature_payload: Bytes, key_data: Bytes, sig_data: Bytes) -> bool {
        let Some(point) = extract_from_bytes(e, &key_data, 0..65) else {
            panic_with_error!(e, WebAuthnError::KeyDataInvalid)
        };
        let Ok(assertion) = WebAuthnSigData::from_xdr(e, &sig_data) else {
            panic_with_error!(e, WebAuthnError::AuthDataFormatInvalid)
        };
        webauthn::verify(e, &signature_payload, &point, &assertion)
    }

    fn canonicalize_key(e: &Env, key_data: Bytes) -> Bytes {
        webauthn::canonicalize_key(e, &key_data)
    }

    fn batch_canonicalize_key(e: &Env, keys_data: Vec<Bytes>) -> Vec<Bytes> {
        webauthn::batch_canonicalize_key(e, &keys_data)
    }
}
