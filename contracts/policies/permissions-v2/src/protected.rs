//! The contracts that an account has put out of its grants' reach.
//!
//! A list that is missing reads as empty, which allows more. So it is persistent: the network
//! archives such an entry and brings it back, and never forgets it.

use crate::require;
use crate::store::{keep_persistent, Key};
use crate::types::PermissionsError;
use soroban_sdk::{Address, Env, Vec};

const MAX_PROTECTED: u32 = 64;

pub fn list(e: &Env, account: &Address) -> Vec<Address> {
    let stored = e.storage().persistent().get(&Key::Protected(account.clone()));
    stored.unwrap_or_else(|| Vec::new(e))
}

pub fn set(e: &Env, account: &Address, contract: Address, is_protected: bool) {
    let mut contracts = list(e, account);
    if let Some(index) = contracts.first_index_of(&contract) {
        contracts.remove(index);
    }
    if is_protected {
        contracts.push_back(contract);
    }
    save(e, account, &contracts);
}

/// With nothing new it writes nothing, and so costs no rent.
pub fn add_all(e: &Env, account: &Address, more: Vec<Address>) {
    let mut contracts = list(e, account);
    let count_before = contracts.len();
    for contract in more {
        if !contracts.contains(&contract) {
            contracts.push_back(contract);
        }
    }
    if contracts.len() > count_before {
        save(e, account, &contracts);
    }
}

fn save(e: &Env, account: &Address, contracts: &Vec<Address>) {
    require(e, contracts.len() <= MAX_PROTECTED, PermissionsError::InvalidPermissions);
    let key = Key::Protected(account.clone());
    e.storage().persistent().set(&key, contracts);
    keep_persistent(e, &key);
}
