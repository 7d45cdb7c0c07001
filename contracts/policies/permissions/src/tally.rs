//! A sliding window in storage of a fixed size.
//!
//! A period is cut into 32 slots, and a payment counts in its own slot and the 32 after it. That is
//! always longer than one period, so no span of a period holds more than the limit. It is longer
//! by at most one slot.

use crate::types::StoredTally;
use soroban_sdk::{Bytes, Env};

pub const SLOTS_PER_PERIOD: u64 = 32;
const SLOTS: usize = SLOTS_PER_PERIOD as usize + 1;
const WIDTH: usize = size_of::<i128>();

pub struct Tally {
    period: u64,
    slot: u64,
    bytes: [u8; SLOTS * WIDTH],
}

impl Tally {
    pub fn empty(e: &Env, period: u64) -> Self {
        // A limit for life has one slot, which never ends.
        let slot = (e.ledger().timestamp() * SLOTS_PER_PERIOD).checked_div(period).unwrap_or(0);
        Self { period, slot, bytes: [0; SLOTS * WIDTH] }
    }

    /// The stored tally as it stands in this ledger.
    pub fn at(e: &Env, stored: &StoredTally, period: u64) -> Self {
        let mut tally = Self::empty(e, period);
        let passed = (tally.slot - stored.slot).min(SLOTS as u64) as usize;
        let kept = &mut tally.bytes[passed * WIDTH..stored_len(period)];
        stored.amounts.slice(..kept.len() as u32).copy_into_slice(kept);
        tally
    }

    fn amounts(&self) -> impl DoubleEndedIterator<Item = i128> + ExactSizeIterator + '_ {
        self.bytes.as_chunks::<WIDTH>().0.iter().map(|chunk| i128::from_be_bytes(*chunk))
    }

    pub fn total(&self) -> i128 {
        self.amounts().sum()
    }

    pub fn add(&mut self, amount: i128) {
        let sum = self.amounts().next().unwrap_or(0) + amount;
        self.bytes[..WIDTH].copy_from_slice(&sum.to_be_bytes());
    }

    pub fn frees_at(&self) -> Option<u64> {
        let age = self.amounts().rposition(|amount| amount > 0).filter(|_| self.period > 0)?;
        Some(((self.slot + (SLOTS - age) as u64) * self.period).div_ceil(SLOTS_PER_PERIOD))
    }

    pub fn stored(&self, e: &Env) -> StoredTally {
        let amounts = Bytes::from_slice(e, &self.bytes[..stored_len(self.period)]);
        StoredTally { slot: self.slot, amounts }
    }
}

fn stored_len(period: u64) -> usize {
    if period == 0 {
        WIDTH
    } else {
        SLOTS * WIDTH
    }
}
