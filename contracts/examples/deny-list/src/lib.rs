//! A plugin that refuses any call on, or with, a listed address.
//!
//! A plugin is an OpenZeppelin policy: `install`, `enforce` on each authorization, and `uninstall`.
//! This one does not look at who signed, so its rule needs a policy that does.
#![no_std]

use soroban_sdk::auth::Context;
use soroban_sdk::{
    contract, contracterror, contractimpl, panic_with_error, Address, Env, MuxedAddress,
    TryFromVal, Vec,
};
use stellar_accounts::policies::Policy;
use stellar_accounts::smart_account::{ContextRule, Signer};

#[contracterror]
#[derive(Copy, Clone, Debug, PartialEq)]
pub enum DenyListError {
    Denied = 1,
    NotInstalled = 2,
}

#[contract]
pub struct DenyList;

#[contractimpl]
impl Policy for DenyList {
    type AccountParams = Vec<Address>;

    fn install(
        e: &Env,
        install_params: Vec<Address>,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        Self::set_denied(e, install_params, context_rule.id, smart_account);
    }

    fn enforce(
        e: &Env,
        context: Context,
        _signers: Vec<Signer>,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        let denied: Vec<Address> =
            (e.storage().persistent().get(&(smart_account, context_rule.id)))
                .unwrap_or_else(|| panic_with_error!(e, DenyListError::NotInstalled));
        let Context::Contract(call) = context else { return };
        let mut arguments =
            call.args.iter().filter_map(|arg| MuxedAddress::try_from_val(e, &arg).ok());
        if denied.contains(&call.contract) || arguments.any(|arg| denied.contains(arg.address())) {
            panic_with_error!(e, DenyListError::Denied)
        }
    }

    fn uninstall(e: &Env, context_rule: ContextRule, smart_account: Address) {
        smart_account.require_auth();
        e.storage().persistent().remove(&(smart_account, context_rule.id));
    }
}

#[contractimpl]
impl DenyList {
    pub fn set_denied(e: &Env, denied: Vec<Address>, context_rule_id: u32, smart_account: Address) {
        smart_account.require_auth();
        e.storage().persistent().set(&(smart_account, context_rule_id), &denied);
    }
}
