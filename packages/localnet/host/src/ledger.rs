//! Reads ledger entries from the embedding program.

use anyhow::Result;
use soroban_env_host::xdr::{LedgerEntry, LedgerKey, ReadXdr, WriteXdr};
use soroban_env_host::DEFAULT_XDR_RW_LIMITS;
use soroban_sim_core::session::{FetchedBatch, ForkedLedger, LedgerSource, StoredEntry};

#[link(wasm_import_module = "ledger")]
extern "C" {
    /// Looks a `LedgerKey` up. Returns the size of its `LedgerEntry`, or 0 if there is none.
    fn find(key: *const u8, len: usize) -> usize;
    /// Copies the entry last found to `out`. Returns its live-until ledger, or 0 if it has no TTL.
    fn take(out: *mut u8) -> u32;
}

struct Embedder;

impl LedgerSource for Embedder {
    fn fetch(&self, keys: &[LedgerKey]) -> Result<FetchedBatch> {
        let entries = keys.iter().filter_map(|key| read(key).transpose()).collect::<Result<_>>()?;
        Ok(FetchedBatch { served_at_ledger: 0, entries })
    }

    fn describe(&self) -> String {
        "localnet".into()
    }
}

fn read(key: &LedgerKey) -> Result<Option<StoredEntry>> {
    let key = key.to_xdr(DEFAULT_XDR_RW_LIMITS)?;
    // SAFETY: the embedder only reads the `key.len()` bytes at `key`.
    let size = unsafe { find(key.as_ptr(), key.len()) };
    if size == 0 {
        return Ok(None);
    }
    let mut bytes = vec![0; size];
    // SAFETY: the embedder writes the `size` bytes that it has just announced.
    let live_until = unsafe { take(bytes.as_mut_ptr()) };
    Ok(Some(StoredEntry {
        entry: LedgerEntry::from_xdr(bytes, DEFAULT_XDR_RW_LIMITS)?,
        live_until: (live_until != 0).then_some(live_until),
    }))
}

/// A scratch view of the ledger for one call. Writes stay in the view.
pub fn view() -> ForkedLedger {
    ForkedLedger::new(Box::new(Embedder), 0)
}
