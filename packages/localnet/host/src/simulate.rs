//! Simulation, with the resource margins that Stellar RPC adds.

use crate::network::{Header, Network};
use crate::wire::{list, Xdr};
use anyhow::{bail, Result};
use serde::Deserialize;
use serde_json::{json, Value};
use soroban_env_host::e2e_invoke::RecordingInvocationAuthMode;
use soroban_env_host::xdr::{AccountId, Hash, LedgerFootprint, OperationBody};
use soroban_sim_core::session::ForkView;
use soroban_simulation::simulation::{
    simulate_extend_ttl_op, simulate_invoke_host_function_op, simulate_restore_op,
    InvokeHostFunctionSimulationResult, SimulationAdjustmentConfig,
};
use std::rc::Rc;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum AuthMode {
    Enforce,
    Record,
    RecordAllowNonroot,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    ledger: Header,
    source: Xdr<AccountId>,
    operation: Xdr<OperationBody>,
    /// The entries that an extend or a restore acts on.
    footprint: Option<Xdr<LedgerFootprint>>,
    auth_mode: AuthMode,
    v2_credentials: bool,
    instruction_leeway: u32,
    seed: Xdr<Hash>,
}

pub fn simulate(network: &Network, request: Request) -> Result<Value> {
    let info = network.ledger_info(&request.ledger);
    let view = ForkView(Rc::new(crate::ledger::view()));
    let config = &network.config;
    let mut margins = SimulationAdjustmentConfig::default_adjustment();
    let leeway = &mut margins.instructions.additive_factor;
    *leeway = request.instruction_leeway.max(*leeway);

    let data = match (request.operation.0, request.footprint) {
        (OperationBody::InvokeHostFunction(op), _) => {
            let record = |root_only| {
                RecordingInvocationAuthMode::recording(root_only, request.v2_credentials)
            };
            let auth = match request.auth_mode {
                AuthMode::Enforce => RecordingInvocationAuthMode::Enforcing(op.auth.into()),
                AuthMode::Record => record(true),
                AuthMode::RecordAllowNonroot => record(false),
            };
            return Ok(report(simulate_invoke_host_function_op(
                Rc::new(view),
                config,
                &margins,
                &info,
                op.host_function,
                auth,
                &request.source.0,
                request.seed.0 .0,
                true,
            )?));
        }
        (OperationBody::ExtendFootprintTtl(op), Some(Xdr(keys))) => {
            simulate_extend_ttl_op(&view, config, &margins, &info, &keys.read_only, op.extend_to)?
                .transaction_data
        }
        (OperationBody::RestoreFootprint(_), Some(Xdr(keys))) => {
            simulate_restore_op(&view, config, &margins, &info, &keys.read_write)?.transaction_data
        }
        (other, _) => bail!("cannot simulate {}", other.name()),
    };
    Ok(json!({ "resourceFee": data.resource_fee.to_string(), "transactionData": Xdr(data) }))
}

fn report(result: InvokeHostFunctionSimulationResult) -> Value {
    let events = list(result.diagnostic_events);
    let value = match result.invoke_result {
        Ok(value) => value,
        Err(error) => return json!({ "error": format!("{error:?}"), "events": events }),
    };
    let changes: Vec<Value> = result
        .modified_entries
        .into_iter()
        .filter_map(|diff| {
            let key = diff.state_before.as_ref().or(diff.state_after.as_ref())?.to_key();
            let (before, after) = (diff.state_before.map(Xdr), diff.state_after.map(Xdr));
            Some(json!({ "key": Xdr(key), "before": before, "after": after }))
        })
        .collect();
    json!({
        "resourceFee": result.transaction_data.as_ref().map(|data| data.resource_fee.to_string()),
        "transactionData": result.transaction_data.map(Xdr),
        "invocation": { "value": Xdr(value), "auth": list(result.auth), "changes": changes },
        "events": events,
    })
}
