//! The smart account: OpenZeppelin's, with the interface and storage of the accounts on mainnet.
//!
//! Errors (3000 to 3018) and events are those of `stellar_accounts::smart_account`.
#![no_std]

use soroban_sdk::auth::{Context, CustomAccountInterface};
use soroban_sdk::crypto::Hash;
use soroban_sdk::{
    contract, contractimpl, Address, BytesN, ContractExecutable, Env, Map, String, Symbol, Val, Vec,
};
use stellar_accounts::smart_account::{
    self as rules, AuthDigestPreimage, AuthPayload, ContextRule, ContextRuleType,
    ExecutionEntryPoint, Signer, SmartAccount, SmartAccountError,
};

#[contract]
pub struct Account;

#[contractimpl]
impl Account {
    /// Makes rule 0, which covers every call and never expires.
    pub fn __constructor(e: &Env, signers: Vec<Signer>, policies: Map<Address, Val>) {
        let name = String::from_str(e, "owner");
        rules::add_context_rule(e, &ContextRuleType::Default, &name, None, &signers, &policies);
    }

    /// Adds several signers to a rule. Without a policy, the rule then needs all of them.
    pub fn batch_add_signer(e: &Env, context_rule_id: u32, signers: Vec<Signer>) {
        require_own_auth(e);
        rules::batch_add_signer(e, context_rule_id, &signers);
    }

    /// Replaces the account's code. Only the account can authorize this: `operator` is part of
    /// the mainnet interface and has no say.
    pub fn upgrade(e: &Env, new_wasm_hash: BytesN<32>, operator: Address) {
        let _ = operator;
        require_own_auth(e);
        e.deployer().update_current_contract(ContractExecutable::Wasm(new_wasm_hash));
    }
}

fn require_own_auth(e: &Env) {
    e.current_contract_address().require_auth();
}

#[contractimpl(contracttrait)]
impl SmartAccount for Account {}

#[contractimpl(contracttrait)]
impl ExecutionEntryPoint for Account {}

#[contractimpl]
impl CustomAccountInterface for Account {
    type Signature = AuthPayload;
    type Error = SmartAccountError;

    fn __check_auth(
        e: Env,
        signature_payload: Hash<32>,
        signatures: AuthPayload,
        auth_contexts: Vec<Context>,
    ) -> Result<(), SmartAccountError> {
        rules::do_check_auth(&e, &signature_payload, &signatures, &auth_contexts)
    }
}
