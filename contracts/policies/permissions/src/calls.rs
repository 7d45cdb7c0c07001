//! Decides every call that is not a counted transfer.

use crate::types::{Permissions, PermissionsError, MAX_DOMAIN_BYTES};
use crate::{require, spend};
use soroban_sdk::auth::ContractContext;
use soroban_sdk::{Address, Env, Map, String, Symbol, TryFromVal, Val, Vec};

/// Every policy's hooks, and the setters of the policies that we know. No grant can allow them.
const POLICY_FUNCTIONS: &[&str] = &[
    "install",
    "enforce",
    "uninstall",
    "set_threshold",
    "set_signer_weight",
    "set_spending_limit",
    "set_permissions",
    "set_protected",
];

/// The ways in which SEP-41, a Stellar asset or an NFT moves a holder's property. No grant can allow them,
/// but for a `transfer` that it counts.
const MONEY_FUNCTIONS: &[&str] =
    &["transfer", "transfer_from", "approve", "approve_for_all", "burn", "burn_from", "clawback"];

/// Acting as another account's signer, or as a contract's administrator. A grant must name them.
const POWERFUL_FUNCTIONS: &[&str] = &[
    "__check_auth",
    "execute",
    "upgrade",
    "add_context_rule",
    "remove_context_rule",
    "update_context_rule_name",
    "update_context_rule_valid_until",
    "add_signer",
    "batch_add_signer",
    "remove_signer",
    "add_policy",
    "remove_policy",
    "mint",
    "set_admin",
    "set_authorized",
    "transfer_ownership",
    "transfer_admin_role",
    "grant_role",
    "revoke_role",
    "renounce_role",
    "set_role_admin",
    "renounce_admin",
    "renounce_ownership",
];

fn is_among(e: &Env, name: &Symbol, names: &[&str]) -> bool {
    names.iter().any(|other| *name == Symbol::new(e, other))
}

pub fn refuse_management(e: &Env, call: &ContractContext, account: &Address) {
    let is_management = call.contract == *account || call.contract == e.current_contract_address();
    require(e, !is_management, PermissionsError::ManagementNotAllowed);
}

pub fn check(
    e: &Env,
    permissions: &Permissions,
    call: &ContractContext,
    account: &Address,
    protected: &Vec<Address>,
) {
    let ContractContext { contract, fn_name, args } = call;
    let governs = protected.contains(contract)
        || is_among(e, fn_name, POLICY_FUNCTIONS)
        || args.iter().any(|arg| is_context_rule(e, &arg));
    require(e, !governs, PermissionsError::ManagementNotAllowed);

    // A token may have more ways to move money than the standard's, so a limited one has no others.
    let moves_money =
        spend::is_limited(permissions, contract) || is_among(e, fn_name, MONEY_FUNCTIONS);
    require(e, !moves_money, PermissionsError::UncountedSpending);

    if is_among(e, fn_name, &["web_auth_verify"]) {
        let is_listed =
            home_domain(e, args, account).is_some_and(|domain| permissions.login.contains(domain));
        return require(e, is_listed, PermissionsError::LoginNotAllowed);
    }

    let scopes = || permissions.calls.iter().filter(|scope| scope.contract == *contract);
    let is_named = scopes().any(|scope| scope.functions.contains(fn_name));
    let is_open = permissions.any_call || scopes().any(|scope| scope.functions.is_empty());
    let is_allowed = is_named || (is_open && !is_among(e, fn_name, POWERFUL_FUNCTIONS));
    require(e, is_allowed, PermissionsError::CallNotAllowed);
}

/// By OpenZeppelin's convention a policy's setters take the rule. This catches those of a policy
/// that is added later, and that nobody has told us of.
fn is_context_rule(e: &Env, value: &Val) -> bool {
    let key = Symbol::new(e, "context_type").to_val();
    Map::<Val, Val>::try_from_val(e, value).is_ok_and(|map| map.contains_key(key))
}

/// The home domain of a SEP-45 challenge for this account, in lower case.
fn home_domain(e: &Env, args: &Vec<Val>, account: &Address) -> Option<String> {
    let fields = Map::<Val, Val>::try_from_val(e, &args.get(0)?).ok()?;
    let field = |name| String::try_from_val(e, &fields.get(Symbol::new(e, name).to_val())?).ok();
    if field("account")? != account.to_string() {
        return None;
    }
    let domain = field("home_domain")?;
    let mut buffer = [0; MAX_DOMAIN_BYTES];
    let text = buffer.get_mut(..domain.len() as usize)?;
    domain.copy_into_slice(text);
    text.make_ascii_lowercase();
    Some(String::from_bytes(e, text))
}
