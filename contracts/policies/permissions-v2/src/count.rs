//! Counts a token's `transfer` against the grant's allowances, in silence.

use crate::store::Record;
use crate::tally::Tally;
use crate::types::{Allowance, Grant, PermissionsError, Recipient, Remaining};
use crate::{require, spend};
use soroban_sdk::auth::ContractContext;
use soroban_sdk::{panic_with_error, Address, Env, Vec};

/// The recipient and the amount. It refuses a transfer that is not a plain one from the account.
pub fn payment_in(e: &Env, call: &ContractContext, account: &Address) -> (Recipient, i128) {
    spend::transfer_of(e, call, account)
        .unwrap_or_else(|| panic_with_error!(e, PermissionsError::InvalidTransfer))
}

/// Adds the payment to the tally of each allowance of its token. Any of them can refuse it.
pub fn transfer(e: &Env, record: &mut Record, call: &ContractContext, account: &Address) {
    let (recipient, amount) = payment_in(e, call, account);
    for (index, allowance) in (0..).zip(record.permissions.spend.iter()) {
        if allowance.token != call.contract {
            continue;
        }
        let is_listed = allowance.to.is_empty() || allowance.to.contains(&recipient);
        require(e, is_listed, PermissionsError::RecipientNotAllowed);
        let is_under_cap = allowance.max_per_call.is_none_or(|cap| amount <= cap);
        require(e, is_under_cap, PermissionsError::OverCallCap);
        let mut tally = Tally::at(e, &record.tallies.get_unchecked(index), allowance.period);
        require(e, amount <= left_of(&allowance, &tally), PermissionsError::OverLimit);
        tally.add(amount);
        record.tallies.set(index, tally.stored(e));
    }
}

/// What is left of each allowance in this ledger.
pub fn remaining(e: &Env, Grant { permissions, tallies }: &Grant) -> Vec<Remaining> {
    let mut all = Vec::new(e);
    for (allowance, stored) in permissions.spend.iter().zip(tallies.iter()) {
        let tally = Tally::at(e, &stored, allowance.period);
        all.push_back(Remaining { left: left_of(&allowance, &tally), frees_at: tally.frees_at() });
    }
    all
}

/// A limit that was lowered can be below what has been spent.
fn left_of(allowance: &Allowance, tally: &Tally) -> i128 {
    (allowance.limit - tally.total()).max(0)
}
