//! Validates and applies one envelope by Stellar Core's rules.

use crate::network::{Header, Network};
use crate::wire::{list, Xdr};
use anyhow::Result;
use serde::Deserialize;
use serde_json::{json, Value};
use soroban_env_host::xdr::{Hash, TransactionEnvelope};
use soroban_sim_core::session::{ForkedLedger, Rejection, StoredEntry, TxValidator, ValidTx};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    ledger: Header,
    envelope: Xdr<TransactionEnvelope>,
    seed: Xdr<Hash>,
}

/// Says whether the envelope may enter the ledger, without running it.
pub fn validate(network: &Network, request: &Request) -> Result<Value> {
    Ok(match check(network, &crate::ledger::view(), request)? {
        Ok(_) => json!({ "outcome": "valid" }),
        Err(rejection) => rejected(rejection),
    })
}

/// Runs the envelope and returns every entry that changed, fees and sequence number included.
pub fn apply(network: &mut Network, request: &Request) -> Result<Value> {
    let ledger = crate::ledger::view();
    let tx = match check(network, &ledger, request)? {
        Ok(tx) => tx,
        Err(rejection) => return Ok(rejected(rejection)),
    };
    let info = network.ledger_info(&request.ledger);
    let seed = Some(request.seed.0 .0);
    let Network { applier, config, limits } = network;
    let applied = applier.apply(&ledger, &info, config, limits, &tx, true, seed)?;

    let (value, failure) = match applied.result {
        Ok(value) => (Some(Xdr(value)), None),
        Err(failure) => (None, Some(format!("{:?}", failure.code))),
    };
    let changes: Vec<Value> = ledger
        .diff()
        .into_iter()
        .map(|diff| {
            let (before, after) = (diff.before.map(stored), diff.after.map(stored));
            json!({ "key": Xdr(diff.key), "before": before, "after": after })
        })
        .collect();
    Ok(json!({
        "outcome": "applied",
        "value": value,
        "successHash": applied.success_hash.map(|hash| Xdr(Hash(hash))),
        "failure": failure,
        "fees": {
            "charged": applied.fee_charged.to_string(),
            "nonRefundable": tx.fees.non_refundable.to_string(),
            "rent": applied.rent_fee.to_string(),
            "events": applied.events_fee.to_string(),
        },
        "events": list(applied.events),
        "diagnostics": list(applied.diagnostics),
        "changes": changes,
    }))
}

fn check(
    network: &Network,
    ledger: &ForkedLedger,
    request: &Request,
) -> Result<Result<ValidTx, Rejection>> {
    TxValidator {
        ledger,
        info: &network.ledger_info(&request.ledger),
        config: &network.config,
        limits: &network.limits,
        base_fee: request.ledger.base_fee,
        lane_base_fee: None,
    }
    .validate(&request.envelope.0)
}

fn rejected(rejection: Rejection) -> Value {
    json!({
        "outcome": "rejected",
        "code": format!("{:?}", rejection.code),
        "inner": rejection.fee_bump_inner,
        "detail": rejection.detail,
    })
}

fn stored(stored: StoredEntry) -> Value {
    json!({ "entry": Xdr(stored.entry), "liveUntil": stored.live_until })
}
