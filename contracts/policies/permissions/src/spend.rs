//! Counts a token's `transfer` against the grant's allowances.

use crate::require;
use crate::tally::Tally;
use crate::types::{Allowance, Grant, Permissions, PermissionsError, Recipient, StoredTally};
use soroban_sdk::auth::ContractContext;
use soroban_sdk::{
    contractevent, panic_with_error, symbol_short, Address, Env, MuxedAddress, TryFromVal,
};

/// Published for each allowance that a payment counts against.
#[contractevent]
pub struct AllowanceSpent {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
    pub token: Address,
    pub amount: i128,
    pub left: i128,
    pub limit: i128,
}

pub fn is_limited(permissions: &Permissions, contract: &Address) -> bool {
    permissions.spend.iter().any(|allowance| allowance.token == *contract)
}

pub fn is_counted(permissions: &Permissions, call: &ContractContext) -> bool {
    call.fn_name == symbol_short!("transfer") && is_limited(permissions, &call.contract)
}

pub fn count(e: &Env, grant: &mut Grant, call: &ContractContext, account: &Address, rule_id: u32) {
    let (recipient, amount) = transfer_of(e, call, account)
        .unwrap_or_else(|| panic_with_error!(e, PermissionsError::InvalidTransfer));
    for (index, allowance) in (0..).zip(grant.permissions.spend.iter()) {
        let Allowance { token, limit, period, max_per_call, to } = allowance;
        if token != call.contract {
            continue;
        }
        require(e, to.is_empty() || to.contains(&recipient), PermissionsError::RecipientNotAllowed);
        require(e, max_per_call.is_none_or(|cap| amount <= cap), PermissionsError::OverCallCap);
        let mut tally = Tally::at(e, &grant.tallies.get_unchecked(index), period);
        // A limit that was lowered can be below what has been spent.
        let left = (limit - tally.total()).max(0);
        require(e, amount <= left, PermissionsError::OverLimit);
        tally.add(amount);
        grant.tallies.set(index, tally.stored(e));
        let (smart_account, left) = (account.clone(), left - amount);
        AllowanceSpent { smart_account, context_rule_id: rule_id, token, amount, left, limit }
            .publish(e);
    }
}

/// The sender must be the account. Where it is not, the account is signing as someone's delegate.
pub fn transfer_of(
    e: &Env,
    call: &ContractContext,
    account: &Address,
) -> Option<(Recipient, i128)> {
    let from = Address::try_from_val(e, &call.args.get(0)?).ok()?;
    let to = MuxedAddress::try_from_val(e, &call.args.get(1)?).ok()?;
    let amount = i128::try_from_val(e, &call.args.get(2)?).ok()?;
    let is_valid = call.args.len() == 3 && from == *account && amount >= 0;
    is_valid.then(|| (Recipient { address: to.address(), id: to.id() }, amount))
}

/// The tally that an allowance starts with. With the period unchanged it is the old one. Otherwise
/// the most that any old allowance of the token still counts is taken as spent just now.
pub fn carried_over(e: &Env, allowance: &Allowance, old: Option<&Grant>) -> StoredTally {
    let mut spent = 0;
    for (before, stored) in
        old.iter().flat_map(|old| old.permissions.spend.iter().zip(old.tallies.iter()))
    {
        if before.token != allowance.token {
            continue;
        }
        if before.period == allowance.period {
            return stored;
        }
        spent = spent.max(Tally::at(e, &stored, before.period).total());
    }
    let mut tally = Tally::empty(e, allowance.period);
    tally.add(spent);
    tally.stored(e)
}
