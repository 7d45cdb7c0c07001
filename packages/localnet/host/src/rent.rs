//! Prices an extend or a restore, which `soroban-sim-core` does not apply.

use crate::network::{Header, Network};
use crate::wire::Xdr;
use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::{json, Value};
use soroban_env_host::budget::Budget;
use soroban_env_host::e2e_invoke::entry_size_for_rent;
use soroban_env_host::fees::{
    compute_rent_fee, compute_transaction_resource_fee, LedgerEntryRentChange,
};
use soroban_env_host::xdr::{ContractDataDurability, LedgerKey, SorobanTransactionData, WriteXdr};
use soroban_env_host::DEFAULT_XDR_RW_LIMITS;
use soroban_sim_core::session::declared_resources;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    ledger: Header,
    data: Xdr<SorobanTransactionData>,
    envelope_size: u32,
    /// The entries whose life grows, each with its new live-until ledger.
    lives: Vec<(Xdr<LedgerKey>, u32)>,
}

pub fn quote(network: &Network, request: &Request) -> Result<Value> {
    let config = &network.config;
    let now = request.ledger.sequence;
    let ledger = crate::ledger::view();
    let (cpu, memory) = (config.cpu_cost_params.clone(), config.memory_cost_params.clone());
    let budget = Budget::try_from_configs(0, 0, cpu, memory)?;

    let mut changes = Vec::new();
    for (Xdr(key), live_until) in &request.lives {
        let stored = ledger.get(key)?.context("no such entry")?;
        let bytes = stored.entry.to_xdr(DEFAULT_XDR_RW_LIMITS)?.len().try_into()?;
        let size = entry_size_for_rent(&budget, &stored.entry, bytes)?;
        // An archived entry pays as a new one does.
        let live = stored.live_until.filter(|&until| until >= now);
        changes.push(LedgerEntryRentChange {
            is_persistent: !matches!(key, LedgerKey::ContractData(data)
                if data.durability == ContractDataDurability::Temporary),
            is_code_entry: matches!(key, LedgerKey::ContractCode(_)),
            old_size_bytes: live.map_or(0, |_| size),
            new_size_bytes: size,
            old_live_until_ledger: live.unwrap_or(0),
            new_live_until_ledger: *live_until,
        });
    }
    let resources = declared_resources(&request.data.0, request.envelope_size);
    let (non_refundable, _) =
        compute_transaction_resource_fee(&resources, &config.fee_configuration);
    Ok(json!({
        "nonRefundable": non_refundable.to_string(),
        "rent": compute_rent_fee(&changes, &config.rent_fee_configuration, now).to_string(),
    }))
}
