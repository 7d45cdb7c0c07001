//! Holds a rule of any OpenZeppelin account to a grant: what it may spend, call and sign in to,
//! and when. Whatever the grant says, the rule can never manage the account or a policy.
//!
//! This is the second permissions policy. It takes the first one's terms and makes its checks, from
//! the same source files. It differs in four ways: a payment emits no event, a grant pays rent only
//! for about as long as it lives, a grant can be paused, and a grant can use the batch contract.
//!
//! The contract has no owner and no upgrade. Errors are 3300 to 3313, in [`PermissionsError`], and
//! 3314, in [`PauseError`].
#![no_std]

mod batch;
#[path = "../../permissions/src/calls.rs"]
mod calls;
mod count;
mod events;
mod first;
mod protected;
#[path = "../../permissions/src/spend.rs"]
#[expect(dead_code, reason = "its `count` emits an event, so this policy has its own")]
mod spend;
mod store;
#[path = "../../permissions/src/tally.rs"]
mod tally;
#[path = "../../permissions/src/types.rs"]
mod types;

use events::{PermissionsChanged, PermissionsGranted, PermissionsRevoked};
use soroban_sdk::auth::Context;
use soroban_sdk::{
    contract, contracterror, contractimpl, contracttype, panic_with_error, symbol_short, Address,
    Env, Vec,
};
use stellar_accounts::policies::Policy;
use stellar_accounts::smart_account::{ContextRule, ContextRuleType, Signer};
use store::{Record, Slot};
pub use types::{Allowance, CallScope, Grant, Permissions, PermissionsError, Recipient, Remaining};

/// The error that the first policy does not have.
#[contracterror]
#[derive(Copy, Clone, Debug, PartialEq)]
pub enum PauseError {
    /// An admin has paused the grant.
    Paused = 3314,
}

/// Where a grant's terms come from. The number is the time between the network's ledgers in
/// milliseconds, which a contract cannot read. It decides only how much rent is paid.
#[contracttype]
#[derive(Clone)]
pub enum Install {
    /// These terms, with nothing spent.
    Terms(Permissions, u32),
    /// The terms and tallies that the rule has under the first policy, which is at this address.
    MoveFrom(Address, u32),
}

/// A rule's id, in a form that no grant can pass: both policies refuse every call that has a map
/// with a `context_type` among its arguments. The first policy knows a new setter by nothing else.
#[contracttype]
#[derive(Clone)]
pub struct RuleRef {
    pub id: u32,
    /// It must be there, and its value is not used.
    pub context_type: ContextRuleType,
}

#[contract]
pub struct PermissionsPolicy;

#[contractimpl]
impl Policy for PermissionsPolicy {
    type AccountParams = Install;

    fn install(
        e: &Env,
        install_params: Install,
        context_rule: ContextRule,
        smart_account: Address,
    ) {
        smart_account.require_auth();
        let context_rule_id = context_rule.id;
        let slot = Slot::of(e, &smart_account, context_rule_id);
        require(e, slot.is_empty(), PermissionsError::AlreadyInstalled);
        match install_params {
            Install::Terms(permissions, ledger_millis) => {
                slot.place(&Record::of(grant_of(e, permissions, None), false, ledger_millis));
                PermissionsGranted { smart_account, context_rule_id }.publish(e);
            }
            Install::MoveFrom(policy, ledger_millis) => {
                let grant = first::take_over(e, &policy, &context_rule, &smart_account);
                slot.place(&Record::of(grant, false, ledger_millis));
                let change = symbol_short!("moved");
                PermissionsChanged { smart_account, context_rule_id, change }.publish(e);
            }
        }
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
        require(e, !authenticated_signers.is_empty(), PermissionsError::NoSigner);
        let slot = Slot::of(e, &smart_account, context_rule.id);
        let (mut record, storage) = slot.load();
        require_in_force(e, &record);

        let Context::Contract(call) = context else {
            panic_with_error!(e, PermissionsError::CallNotAllowed)
        };
        calls::refuse_management(e, &call, &smart_account);
        if spend::is_counted(&record.permissions, &call) {
            count::transfer(e, &mut record, &call, &smart_account);
            slot.update(&record, storage);
            return;
        }
        let permissions = &record.permissions;
        let protected = protected::list(e, &smart_account);
        match batch::listed_calls(e, &call, &smart_account) {
            Some(listed) => batch::check(e, permissions, &call, listed, &smart_account, &protected),
            None => calls::check(e, permissions, &call, &smart_account, &protected),
        }
        slot.keep_alive(&record, storage);
    }

    /// It also takes a grant whose entry is gone.
    fn uninstall(e: &Env, context_rule: ContextRule, smart_account: Address) {
        smart_account.require_auth();
        Slot::of(e, &smart_account, context_rule.id).clear();
        PermissionsRevoked { smart_account, context_rule_id: context_rule.id }.publish(e);
    }
}

#[contractimpl]
impl PermissionsPolicy {
    /// Replaces a grant. What it has spent of a token keeps counting, and a pause stays.
    ///
    /// It also renews a grant whose entry is gone, which then has spent nothing.
    pub fn set_permissions(
        e: &Env,
        permissions: Permissions,
        ledger_millis: u32,
        context_rule_id: u32,
        smart_account: Address,
    ) {
        smart_account.require_auth();
        let slot = Slot::of(e, &smart_account, context_rule_id);
        let old = slot.find().map(|(record, _)| record);
        let paused = old.as_ref().is_some_and(|record| record.paused);
        let grant = grant_of(e, permissions, old.map(Record::into_grant));
        slot.place(&Record::of(grant, paused, ledger_millis));
        let change = symbol_short!("terms");
        PermissionsChanged { smart_account, context_rule_id, change }.publish(e);
    }

    /// Pauses a grant, or resumes it. A paused grant allows nothing. Its end and its tallies stay.
    pub fn set_paused(e: &Env, paused: bool, context_rule: RuleRef, smart_account: Address) {
        smart_account.require_auth();
        let context_rule_id = context_rule.id;
        let slot = Slot::of(e, &smart_account, context_rule_id);
        let (record, storage) = slot.load();
        slot.update(&Record { paused, ..record }, storage);
        let change = if paused { symbol_short!("paused") } else { symbol_short!("resumed") };
        PermissionsChanged { smart_account, context_rule_id, change }.publish(e);
    }

    /// Puts a contract out of the reach of all of an account's grants under this policy, or back in it.
    ///
    /// A policy cannot ask the account which contracts govern it, because the host forbids re-entry.
    /// So the account says so here, before it starts to rely on one.
    pub fn set_protected(e: &Env, contract: Address, protected: bool, smart_account: Address) {
        smart_account.require_auth();
        protected::set(e, &smart_account, contract, protected);
    }

    /// The contracts that are out of the reach of the account's grants under this policy.
    pub fn get_protected(e: &Env, smart_account: Address) -> Vec<Address> {
        protected::list(e, &smart_account)
    }

    /// A rule's terms and tallies. It fails with `Ended` if they are gone.
    pub fn get_grant(e: &Env, context_rule_id: u32, smart_account: Address) -> Grant {
        Slot::of(e, &smart_account, context_rule_id).load().0.into_grant()
    }

    /// Whether an admin has paused the grant. It fails with `Ended` if the grant is gone.
    pub fn is_paused(e: &Env, context_rule_id: u32, smart_account: Address) -> bool {
        Slot::of(e, &smart_account, context_rule_id).load().0.paused
    }

    /// What is left of each allowance now, in the grant's order.
    pub fn get_remaining(e: &Env, context_rule_id: u32, smart_account: Address) -> Vec<Remaining> {
        count::remaining(e, &Self::get_grant(e, context_rule_id, smart_account))
    }
}

fn require_in_force(e: &Env, Record { permissions, paused, .. }: &Record) {
    let now = e.ledger().timestamp();
    require(e, now >= permissions.starts_at, PermissionsError::NotStarted);
    require(e, permissions.ends_at.is_none_or(|end| now < end), PermissionsError::Ended);
    if *paused {
        panic_with_error!(e, PauseError::Paused)
    }
}

fn grant_of(e: &Env, permissions: Permissions, old: Option<Grant>) -> Grant {
    require(e, permissions.is_valid(), PermissionsError::InvalidPermissions);
    let mut tallies = Vec::new(e);
    for allowance in permissions.spend.iter() {
        tallies.push_back(spend::carried_over(e, &allowance, old.as_ref()));
    }
    Grant { permissions, tallies }
}

fn require(e: &Env, condition: bool, error: PermissionsError) {
    if !condition {
        panic_with_error!(e, error)
    }
}
