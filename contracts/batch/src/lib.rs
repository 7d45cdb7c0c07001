//! Makes several calls for an account in one transaction: all of them, or none.
//!
//! The contract has no owner, no storage and no upgrade. It gains no power over the account: each
//! call that needs the account's authorization is a sub-call of the entry for `run`, and the
//! account checks it as it would check that call alone.
//!
//! Anyone can have this contract call anything, so it must never hold money or a role.
#![no_std]

use soroban_sdk::{contract, contractimpl, Address, Env, Symbol, Val, Vec};

#[contract]
pub struct Batch;

#[contractimpl]
impl Batch {
    /// Makes the calls in order, and returns what each returned. A call is a contract, a function
    /// and its arguments. If one fails, all fail.
    pub fn run(e: &Env, account: Address, calls: Vec<(Address, Symbol, Vec<Val>)>) -> Vec<Val> {
        // This binds the list, and so its order, to the account's signature. The sub-calls cannot
        // be used without it, so whoever sends the entry cannot leave one out.
        account.require_auth();
        let mut results = Vec::new(e);
        for (contract, function, args) in calls {
            results.push_back(e.invoke_contract(&contract, &function, args));
        }
        results
    }
}
