//! Stellar's contract host for the localnet.
//!
//! The module holds no ledger state. It reads entries through the two functions that
//! [`ledger`] imports and returns the changes, so the caller can replace a trapped instance
//! and lose nothing. A call is: [`request_buffer`], write the JSON request there, [`handle`],
//! then read the JSON reply at [`reply_buffer`].

mod apply;
mod ledger;
mod network;
mod rent;
mod simulate;
mod wire;

use anyhow::Result;
use network::Network;
use serde::Deserialize;
use serde_json::{json, Value};
use std::cell::RefCell;

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "camelCase")]
enum Request {
    Simulate(simulate::Request),
    Validate(apply::Request),
    Apply(apply::Request),
    Rent(rent::Request),
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static NETWORK: RefCell<Option<Network>> = const { RefCell::new(None) };
}

/// Makes room for a request of `len` bytes and returns its address.
#[no_mangle]
pub extern "C" fn request_buffer(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.clear();
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// Answers the request in the buffer and returns the length of the reply.
#[no_mangle]
pub extern "C" fn handle() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        let reply = match answer(buffer) {
            Ok(value) => json!({ "ok": value }),
            Err(error) => json!({ "fault": format!("{error:#}") }),
        };
        *buffer = reply.to_string().into_bytes();
        buffer.len()
    })
}

/// The address of the last reply.
#[no_mangle]
pub extern "C" fn reply_buffer() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

fn answer(request: &[u8]) -> Result<Value> {
    let request = serde_json::from_slice(request)?;
    NETWORK.with_borrow_mut(|slot| {
        let network = match slot {
            Some(network) => network,
            None => slot.insert(Network::load()?),
        };
        match request {
            Request::Simulate(request) => simulate::simulate(network, request),
            Request::Validate(request) => apply::validate(network, &request),
            Request::Apply(request) => apply::apply(network, &request),
            Request::Rent(request) => rent::quote(network, &request),
        }
    })
}
