//! A small dapp: a pool that sells one token for another at a constant product, for a flat fee in
//! the token bought. One `swap` has the trader authorize a transfer of each token.
//!
//! It is an example: what is sent to the pool can never be taken out but by swapping.
#![no_std]

use soroban_sdk::token::TokenClient;
use soroban_sdk::{contract, contracterror, contractimpl, symbol_short, Address, Env, Symbol};

const TERMS: Symbol = symbol_short!("terms");

#[contracterror]
#[derive(Copy, Clone, Debug, PartialEq)]
pub enum SwapError {
    PriceMoved = 1,
}

#[contract]
pub struct Swap;

#[contractimpl]
impl Swap {
    pub fn __constructor(e: &Env, sell: Address, buy: Address, fee: i128) {
        e.storage().instance().set(&TERMS, &(sell, buy, fee));
    }

    /// Takes `amount` of the first token and the fee, and returns how much of the second it paid.
    pub fn swap(e: &Env, trader: Address, amount: i128, min_out: i128) -> Result<i128, SwapError> {
        trader.require_auth();
        let (sell, buy, fee): (Address, Address, i128) =
            e.storage().instance().get(&TERMS).unwrap();
        let (sell, buy) = (TokenClient::new(e, &sell), TokenClient::new(e, &buy));
        let pool = e.current_contract_address();
        let out = buy.balance(&pool) * amount / (sell.balance(&pool) + amount);
        if out < min_out {
            return Err(SwapError::PriceMoved);
        }
        sell.transfer(&trader, &pool, &amount);
        buy.transfer(&trader, &pool, &fee);
        buy.transfer(&pool, &trader, &out);
        Ok(out)
    }
}
