//! Takes a grant over from the first permissions policy.

use crate::types::{Grant, PermissionsError};
use crate::{protected, require};
use soroban_sdk::{bytesn, contractclient, Address, Env, Executable, Vec};
use stellar_accounts::smart_account::ContextRule;

#[contractclient(name = "FirstPolicyClient")]
#[expect(dead_code, reason = "only the client is used")]
trait FirstPolicy {
    fn get_grant(e: Env, context_rule_id: u32, smart_account: Address) -> Grant;
    fn get_protected(e: Env, smart_account: Address) -> Vec<Address>;
}

/// Its answer is stored as it is, so a plugin on the rule must not be taken for it. A contract that
/// wrote its storage first and took this code later would pass, but only an admin can put one on a rule.
fn is_first_policy(e: &Env, policy: &Address) -> bool {
    let Some(Executable::Wasm(code)) = policy.executable() else { return false };
    let with_whole_spec =
        bytesn!(e, 0x0054b446b41fe43f5c05f3b2d145f9205b2e498fd40a00796c4fd631afe6684a);
    let with_used_spec =
        bytesn!(e, 0x68641a81411f518ed847cb78dc3aee63da8a4ba7f03d6e38dfaa174bee59456b);
    code == with_whole_spec || code == with_used_spec
}

/// The rule's grant as it stands in this transaction, so that no payment is left uncounted. What
/// the account has protected there becomes protected here.
///
/// Both policies hold the rule until the account removes the first. A payment counts under both
/// meanwhile, so the key never has two allowances.
pub fn take_over(e: &Env, policy: &Address, rule: &ContextRule, account: &Address) -> Grant {
    let is_source = rule.policies.contains(policy) && is_first_policy(e, policy);
    require(e, is_source, PermissionsError::InvalidPermissions);
    let first = FirstPolicyClient::new(e, policy);
    protected::add_all(e, account, first.get_protected(account));
    first.get_grant(&rule.id, account)
}
