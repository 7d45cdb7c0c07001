//! The network's settings, and the ledger that a call runs in.

use crate::{ledger, wire::Xdr};
use anyhow::Result;
use serde::Deserialize;
use soroban_env_host::{xdr::Hash, LedgerInfo};
use soroban_sim_core::session::{host_protocol, Applier, ForkView, TxLimits};
use soroban_simulation::NetworkConfig;
use std::rc::Rc;

pub struct Network {
    pub config: NetworkConfig,
    pub limits: TxLimits,
    /// Kept between calls for its cache of parsed contracts.
    pub applier: Applier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Header {
    pub network_id: Xdr<Hash>,
    pub sequence: u32,
    pub close_time: u64,
    pub base_fee: u32,
    pub base_reserve: u32,
}

impl Network {
    pub fn load() -> Result<Self> {
        let view = ForkView(Rc::new(ledger::view()));
        let config = NetworkConfig::load_from_snapshot(&view)?;
        let limits = TxLimits::load_from_snapshot(&view)?;
        Ok(Self { applier: Applier::new(&config)?, config, limits })
    }

    pub fn ledger_info(&self, header: &Header) -> LedgerInfo {
        let mut info = LedgerInfo {
            protocol_version: host_protocol(),
            sequence_number: header.sequence,
            timestamp: header.close_time,
            network_id: header.network_id.0 .0,
            base_reserve: header.base_reserve,
            ..Default::default()
        };
        self.config.fill_config_fields_in_ledger_info(&mut info);
        info
    }
}
