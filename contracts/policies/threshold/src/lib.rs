//! OpenZeppelin's M-of-N policy. Errors (3200 to 3203) and events are those of
//! `stellar_accounts::policies::simple_threshold`.
#![no_std]

use soroban_sdk::{auth::Context, contract, contractimpl, Address, Env, Vec};
use stellar_accounts::policies::{simple_threshold as stock, Policy};
use stellar_accounts::smart_account::{ContextRule, Signer};

#[contract]
pub struct ThresholdPolicy;

#[contractimpl]
impl Policy for ThresholdPolicy {
    type AccountParams = stock::SimpleThresholdAccountParams;

    fn install(
        e: &Env,
        install_params: Self::AccountParams,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        stock::install(e, &install_params, &context_rule, &smart_account);
    }

    fn enforce(
        e: &Env,
        context: Context,
        authenticated_signers: Vec<Signer>,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        stock::enforce(e, &context, &authenticated_signers, &context_rule, &smart_account);
    }

    fn uninstall(e: &Env, context_rule: ContextRule, smart_account: Address) {
        stock::uninstall(e, &context_rule, &smart_account);
    }
}

#[contractimpl]
impl ThresholdPolicy {
    pub fn get_threshold(e: &Env, context_rule_id: u32, smart_account: Address) -> u32 {
        stock::get_threshold(e, context_rule_id, &smart_account)
    }

    /// Needs the authorization of `smart_account`.
    pub fn set_threshold(
        e: &Env,
        threshold: u32,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        stock::set_threshold(e, threshold, &context_rule, &smart_account);
    }
}
