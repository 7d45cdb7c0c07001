//! An account on `stellar-accounts` 0.7.3, to test the older digest and the upgrade from it.
#![no_std]

use soroban_sdk::auth::{Context, CustomAccountInterface};
use soroban_sdk::{
    contract, contractimpl, crypto::Hash, Address, BytesN, Env, Map, String, Symbol, Val, Vec,
};
use stellar_accounts::smart_account::*;

#[contract]
pub struct OldAccount;

#[contractimpl]
impl OldAccount {
    pub fn __constructor(e: &Env, signers: Vec<Signer>, policies: Map<Address, Val>) {
        add_context_rule(
            e,
            &ContextRuleType::Default,
            &String::from_str(e, "multisig"),
            None,
            &signers,
            &policies,
        );
    }

    pub fn upgrade(e: &Env, new_wasm_hash: BytesN<32>, _operator: Address) {
        e.current_contract_address().require_auth();
        e.deployer().update_current_contract_wasm(new_wasm_hash);
    }
}

#[contractimpl(contracttrait)]
impl SmartAccount for OldAccount {}

#[contractimpl(contracttrait)]
impl ExecutionEntryPoint for OldAccount {}

#[contractimpl]
impl CustomAccountInterface for OldAccount {
    type Signature = AuthPayload;
    type Error = SmartAccountError;

    fn __check_auth(
        e: Env,
        payload: Hash<32>,
        proof: AuthPayload,
        contexts: Vec<Context>,
    ) -> Result<(), SmartAccountError> {
        do_check_auth(&e, &payload, &proof, &contexts)
    }
}
