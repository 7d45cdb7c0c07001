//! OpenZeppelin's limit on one token's `transfer`, over a sliding window of ledgers. Errors
//! (3220 to 3227) and events are those of `stellar_accounts::policies::spending_limit`.
#![no_std]

use soroban_sdk::{auth::Context, contract, contractimpl, Address, Env, Vec};
use stellar_accounts::policies::{spending_limit as stock, Policy};
use stellar_accounts::smart_account::{ContextRule, Signer};

#[contract]
pub struct SpendingLimitPolicy;

#[contractimpl]
impl Policy for SpendingLimitPolicy {
    type AccountParams = stock::SpendingLimitAccountParams;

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
impl SpendingLimitPolicy {
    pub fn get_spending_limit_data(
        e: &Env,
        context_rule_id: u32,
        smart_account: Address,
    ) -> stock::SpendingLimitData {
        stock::get_spending_limit_data(e, context_rule_id, &smart_account)
    }

    /// Needs the authorization of `smart_account`.
    pub fn set_spending_limit(
        e: &Env,
        spending_limit: i128,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        stock::set_spending_limit(e, spending_limit, &context_rule, &smart_account);
    }
}
