//! Where a grant is kept, and for how long.
//!
//! A grant that ends soon enough is a temporary entry, which pays rent only for its own life. Terms
//! and tallies are one entry, so the network cannot forget what was spent and keep what is allowed.
//! A grant whose entry is gone has ended. Any other grant is a persistent entry.

use crate::tally::SLOTS_PER_PERIOD;
use crate::types::{Grant, Permissions, PermissionsError, StoredTally};
use soroban_sdk::{contracttype, panic_with_error, Address, Env, TryFromVal, Val, Vec};
use stellar_accounts::smart_account::{SMART_ACCOUNT_EXTEND_AMOUNT, SMART_ACCOUNT_TTL_THRESHOLD};

/// Ledgers are never taken to be slower than this, whatever a caller says.
const SLOWEST_LEDGER_MILLIS: u32 = 5_000;
/// An entry lasts to its grant's end even if ledgers come this many times as fast from now on.
const SPEED_UP: u64 = 2;
/// Ledgers do not close evenly. With these to spare, a payment seldom has to pay more rent.
const SPARE_LEDGERS: u32 = 720;

/// The same keys as the first policy's.
#[contracttype]
pub enum Key {
    AccountContext(Address, u32),
    Protected(Address),
}

/// What is stored for a rule. Its size never changes with use.
#[contracttype]
#[derive(Clone)]
pub struct Record {
    pub permissions: Permissions,
    /// One for each allowance.
    pub tallies: Vec<StoredTally>,
    pub paused: bool,
    /// The time between ledgers when the terms were set.
    pub ledger_millis: u32,
}

impl Record {
    pub fn of(Grant { permissions, tallies }: Grant, paused: bool, ledger_millis: u32) -> Self {
        let ledger_millis = ledger_millis.clamp(1, SLOWEST_LEDGER_MILLIS);
        Self { permissions, tallies, paused, ledger_millis }
    }

    pub fn into_grant(self) -> Grant {
        Grant { permissions: self.permissions, tallies: self.tallies }
    }

    /// For how many more ledgers the entry must live.
    fn ledgers_needed(&self, e: &Env) -> u32 {
        let end = self.permissions.ends_at.unwrap_or(u64::MAX);
        let to_end = end.saturating_sub(e.ledger().timestamp());
        // The last payment still counts for a while after the end. If the tally went before that,
        // a renewal would let one period hold more than the limit.
        let to_last_count = to_end.saturating_add(self.longest_count());
        let seconds = to_end.saturating_mul(SPEED_UP).max(to_last_count);
        let ledgers = seconds.saturating_mul(1000).div_ceil(self.ledger_millis.into());
        ledgers.try_into().unwrap_or(u32::MAX)
    }

    /// How many seconds a payment can count against a limit that has a period: that, and one slot.
    fn longest_count(&self) -> u64 {
        let period = self.permissions.spend.iter().map(|allowance| allowance.period).max();
        period.map_or(0, |period| period + period.div_ceil(SLOTS_PER_PERIOD))
    }
}

/// Which kind of entry holds a record.
#[derive(Copy, Clone)]
pub enum Storage {
    Temporary,
    Persistent,
}

/// The place of one rule's grant.
pub struct Slot<'a> {
    e: &'a Env,
    key: Key,
}

impl<'a> Slot<'a> {
    pub fn of(e: &'a Env, account: &Address, rule_id: u32) -> Self {
        Self { e, key: Key::AccountContext(account.clone(), rule_id) }
    }

    pub fn is_empty(&self) -> bool {
        let storage = self.e.storage();
        !storage.temporary().has(&self.key) && !storage.persistent().has(&self.key)
    }

    /// The temporary entry comes first, so that a payment never has to restore an archived mark.
    pub fn find(&self) -> Option<(Record, Storage)> {
        let storage = self.e.storage();
        if let Some(record) = storage.temporary().get(&self.key) {
            return Some((record, Storage::Temporary));
        }
        let record_or_mark: Val = storage.persistent().get(&self.key)?;
        let record = Record::try_from_val(self.e, &record_or_mark).ok()?;
        Some((record, Storage::Persistent))
    }

    pub fn load(&self) -> (Record, Storage) {
        self.find().unwrap_or_else(|| panic_with_error!(self.e, PermissionsError::Ended))
    }

    /// Stores new terms in the kind of entry that suits their end, and leaves no older record.
    pub fn place(&self, record: &Record) {
        let storage = self.e.storage();
        let life = record.ledgers_needed(self.e).saturating_add(SPARE_LEDGERS);
        if life > storage.max_ttl() {
            storage.temporary().remove(&self.key);
            return self.update(record, Storage::Persistent);
        }
        if record.permissions.any_call {
            // This mark allows nothing. It tells a standard signer from a session once the record
            // is gone. Sessions are the many, so they are the ones that pay for no mark.
            storage.persistent().set(&self.key, &true);
        } else {
            storage.persistent().remove(&self.key);
        }
        storage.temporary().set(&self.key, record);
        storage.temporary().extend_ttl(&self.key, life, life);
    }

    /// Writes a record back to where it was found.
    pub fn update(&self, record: &Record, storage: Storage) {
        match storage {
            Storage::Temporary => self.e.storage().temporary().set(&self.key, record),
            Storage::Persistent => self.e.storage().persistent().set(&self.key, record),
        }
        self.keep_alive(record, storage);
    }

    /// A temporary entry needs more rent only where ledgers have come faster than it allowed for.
    pub fn keep_alive(&self, record: &Record, storage: Storage) {
        let Storage::Temporary = storage else { return keep_persistent(self.e, &self.key) };
        let most = self.e.storage().max_ttl();
        let needed = record.ledgers_needed(self.e).min(most);
        let life = needed.saturating_add(SPARE_LEDGERS).min(most);
        self.e.storage().temporary().extend_ttl(&self.key, needed, life);
    }

    pub fn clear(&self) {
        self.e.storage().temporary().remove(&self.key);
        self.e.storage().persistent().remove(&self.key);
    }
}

/// For as long as the account keeps its rules.
pub fn keep_persistent(e: &Env, key: &Key) {
    let storage = e.storage().persistent();
    storage.extend_ttl(key, SMART_ACCOUNT_TTL_THRESHOLD, SMART_ACCOUNT_EXTEND_AMOUNT);
}
