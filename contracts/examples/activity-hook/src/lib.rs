//! A plugin that refuses nothing, and publishes an event for each call that its rule authorizes.
//! It writes no storage, which would make a SEP-45 client refuse to sign in under that rule.
#![no_std]

use soroban_sdk::auth::Context;
use soroban_sdk::{contract, contractevent, contractimpl, Address, Env, Symbol, Vec};
use stellar_accounts::policies::Policy;
use stellar_accounts::smart_account::{ContextRule, Signer};

#[contractevent]
pub struct Activity {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
    pub contract: Address,
    pub function: Symbol,
    pub signers: Vec<Signer>,
}

#[contract]
pub struct ActivityHook;

#[contractimpl]
impl Policy for ActivityHook {
    type AccountParams = ();

    fn install(_e: &Env, _params: (), _rule: ContextRule, _account: Address) {}

    fn enforce(
        e: &Env,
        context: Context,
        signers: Vec<Signer>,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        // Or anyone could publish activity in the account's name.
        smart_account.require_auth();
        if let Context::Contract(call) = context {
            let (contract, function) = (call.contract, call.fn_name);
            Activity {
                smart_account,
                context_rule_id: context_rule.id,
                contract,
                function,
                signers,
            }
            .publish(e);
        }
    }

    fn uninstall(_e: &Env, _rule: ContextRule, _account: Address) {}
}
