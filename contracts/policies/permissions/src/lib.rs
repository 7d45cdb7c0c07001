//! Holds a rule of any OpenZeppelin account to a grant: what it may spend, call and sign in to,
//! and when. Whatever the grant says, the rule can never manage the account or a policy.
//!
//! The contract has no owner and no upgrade. Errors are 3300 to 3313, in [`PermissionsError`].
#![no_std]

mod calls;
mod spend;
mod tally;
mod types;

use soroban_sdk::auth::Context;
use soroban_sdk::{
    contract, contractevent, contractimpl, contracttype, panic_with_error, Address, Env, Vec,
};
use stellar_accounts::policies::Policy;
use stellar_accounts::smart_account::{
    ContextRule, Signer, SMART_ACCOUNT_EXTEND_AMOUNT, SMART_ACCOUNT_TTL_THRESHOLD,
};
use tally::Tally;
pub use types::{Allowance, CallScope, Grant, Permissions, PermissionsError, Recipient, Remaining};

const MAX_PROTECTED: u32 = 64;

#[contracttype]
enum Key {
    AccountContext(Address, u32),
    Protected(Address),
}

#[contractevent]
pub struct PermissionsGranted {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
}

#[contractevent]
pub struct PermissionsChanged {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
}

#[contractevent]
pub struct PermissionsRevoked {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
}

#[contract]
pub struct PermissionsPolicy;

#[contractimpl]
impl Policy for PermissionsPolicy {
    type AccountParams = Permissions;

    fn install(
        e: &Env,
        install_params: Permissions,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        smart_account.require_auth();
        let key = Key::AccountContext(smart_account.clone(), context_rule.id);
        require(e, !e.storage().persistent().has(&key), PermissionsError::AlreadyInstalled);
        save(e, &key, &grant_of(e, install_params, None));
        PermissionsGranted { smart_account, context_rule_id: context_rule.id }.publish(e);
    }

    /// Any one of the rule's signers is enough. For more, put a threshold policy beside this one.
    fn enforce(
        e: &Env,
        context: Context,
        authenticated_signers: Vec<Signer>,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        smart_account.require_auth();
        let key = Key::AccountContext(smart_account.clone(), context_rule.id);
        let mut grant = load(e, &key);
        require(e, !authenticated_signers.is_empty(), PermissionsError::NoSigner);
        let now = e.ledger().timestamp();
        require(e, now >= grant.permissions.starts_at, PermissionsError::NotStarted);
        require(e, grant.permissions.ends_at.is_none_or(|end| now < end), PermissionsError::Ended);

        let Context::Contract(call) = context else {
            panic_with_error!(e, PermissionsError::CallNotAllowed)
        };
        calls::refuse_management(e, &call, &smart_account);
        if spend::is_counted(&grant.permissions, &call) {
            spend::count(e, &mut grant, &call, &smart_account, context_rule.id);
            save(e, &key, &grant);
        } else {
            let protected = Self::get_protected(e, smart_account.clone());
            calls::check(e, &grant.permissions, &call, &smart_account, &protected);
            keep_alive(e, &key);
        }
    }

    fn uninstall(e: &Env, context_rule: ContextRule, smart_account: Address) {
        smart_account.require_auth();
        let key = Key::AccountContext(smart_account.clone(), context_rule.id);
        require(e, e.storage().persistent().has(&key), PermissionsError::NotInstalled);
        e.storage().persistent().remove(&key);
        PermissionsRevoked { smart_account, context_rule_id: context_rule.id }.publish(e);
    }
}

#[contractimpl]
impl PermissionsPolicy {
    /// Replaces a grant. What it has spent of a token keeps counting.
    pub fn set_permissions(
        e: &Env,
        permissions: Permissions,
        context_rule_id: u32,
        smart_account: Address,
    ) {
        smart_account.require_auth();
        let key = Key::AccountContext(smart_account.clone(), context_rule_id);
        save(e, &key, &grant_of(e, permissions, Some(load(e, &key))));
        PermissionsChanged { smart_account, context_rule_id }.publish(e);
    }

    /// Puts a contract out of the reach of all of an account's grants, or back in it.
    ///
    /// A policy cannot ask the account which contracts govern it, because the host forbids re-entry.
    /// So the account says so here, before it starts to rely on one.
    pub fn set_protected(e: &Env, contract: Address, protected: bool, smart_account: Address) {
        smart_account.require_auth();
        let mut contracts = Self::get_protected(e, smart_account.clone());
        if let Some(index) = contracts.first_index_of(&contract) {
            contracts.remove(index);
        }
        if protected {
            contracts.push_back(contract);
        }
        require(e, contracts.len() <= MAX_PROTECTED, PermissionsError::InvalidPermissions);
        let key = Key::Protected(smart_account);
        e.storage().persistent().set(&key, &contracts);
        keep_alive(e, &key);
    }

    pub fn get_protected(e: &Env, smart_account: Address) -> Vec<Address> {
        e.storage().persistent().get(&Key::Protected(smart_account)).unwrap_or_else(|| Vec::new(e))
    }

    pub fn get_grant(e: &Env, context_rule_id: u32, smart_account: Address) -> Grant {
        load(e, &Key::AccountContext(smart_account, context_rule_id))
    }

    /// What is left of each allowance now, in the grant's order.
    pub fn get_remaining(e: &Env, context_rule_id: u32, smart_account: Address) -> Vec<Remaining> {
        let Grant { permissions, tallies } = Self::get_grant(e, context_rule_id, smart_account);
        let remaining = permissions.spend.iter().zip(tallies.iter()).map(|(allowance, stored)| {
            let tally = Tally::at(e, &stored, allowance.period);
            Remaining { left: (allowance.limit - tally.total()).max(0), frees_at: tally.frees_at() }
        });
        Vec::from_iter(e, remaining)
    }
}

fn grant_of(e: &Env, permissions: Permissions, old: Option<Grant>) -> Grant {
    require(e, permissions.is_valid(), PermissionsError::InvalidPermissions);
    let tallies =
        permissions.spend.iter().map(|allowance| spend::carried_over(e, &allowance, old.as_ref()));
    Grant { tallies: Vec::from_iter(e, tallies), permissions }
}

fn load(e: &Env, key: &Key) -> Grant {
    e.storage()
        .persistent()
        .get(key)
        .unwrap_or_else(|| panic_with_error!(e, PermissionsError::NotInstalled))
}

fn save(e: &Env, key: &Key, grant: &Grant) {
    e.storage().persistent().set(key, grant);
    keep_alive(e, key);
}

/// For as long as the account keeps the rule itself.
fn keep_alive(e: &Env, key: &Key) {
    e.storage().persistent().extend_ttl(
        key,
        SMART_ACCOUNT_TTL_THRESHOLD,
        SMART_ACCOUNT_EXTEND_AMOUNT,
    );
}

fn require(e: &Env, condition: bool, error: PermissionsError) {
    if !condition {
        panic_with_error!(e, error)
    }
}
