//! The SEP-45 web authentication contract. It has no storage and no upgrade, so what a signed
//! challenge authorizes can never change.
#![no_std]

use soroban_sdk::{contract, contracterror, contractimpl, Address, Env, Map, String, Symbol};

#[contracterror]
#[derive(Copy, Clone, Debug, PartialEq)]
pub enum WebAuthError {
    /// `account` or `web_auth_domain_account` is absent. The number is the one in SEP-45.
    MissingArgument = 1,
}

#[contract]
pub struct WebAuth;

#[contractimpl]
impl WebAuth {
    /// Requires the authorization of the account, the server and, if named, the client domain.
    pub fn web_auth_verify(e: &Env, args: Map<Symbol, String>) -> Result<(), WebAuthError> {
        let party = |name| args.get(Symbol::new(e, name)).map(|text| Address::from_string(&text));
        for name in ["account", "web_auth_domain_account"] {
            party(name).ok_or(WebAuthError::MissingArgument)?.require_auth();
        }
        if let Some(client_domain) = party("client_domain_account") {
            client_domain.require_auth();
        }
        Ok(())
    }
}
