//! Verifies plain ECDSA on P-256 with SHA-256, which is what WebCrypto and key services make. The
//! key is 65 bytes, uncompressed. The signature is R and a low S. A wrong one traps in the host.
#![no_std]

use soroban_sdk::{contract, contractimpl, Bytes, BytesN, Env, Vec};
use stellar_accounts::verifiers::Verifier;

#[contract]
pub struct P256Verifier;

#[contractimpl]
impl Verifier for P256Verifier {
    type KeyData = BytesN<65>;
    type SigData = BytesN<64>;

    fn verify(
        e: &Env,
        signature_payload: Bytes,
        key_data: BytesN<65>,
        sig_data: BytesN<64>,
    ) -> bool {
        e.crypto().secp256r1_verify(&key_data, &e.crypto().sha256(&signature_payload), &sig_data);
        true
    }

    fn canonicalize_key(_e: &Env, key_data: BytesN<65>) -> Bytes {
        key_data.into()
    }

    fn batch_canonicalize_key(e: &Env, keys_data: Vec<BytesN<65>>) -> Vec<Bytes> {
        Vec::from_iter(e, keys_data.iter().map(Bytes::from))
    }
}
