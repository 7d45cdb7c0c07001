//! What the policy publishes. Each is an admin's act: the use of a grant publishes nothing, since
//! x402 facilitators refuse a payment with any event but the token's own.

use soroban_sdk::{contractevent, Address, Symbol};

/// A rule has been given a grant.
#[contractevent]
pub struct PermissionsGranted {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
}

/// A grant has been changed. It has one name for all changes, because a node takes few filters.
#[contractevent]
pub struct PermissionsChanged {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
    /// `terms`, `paused`, `resumed`, or `moved` for a grant that has come from the first policy.
    pub change: Symbol,
}

/// A rule's grant has been taken away.
#[contractevent]
pub struct PermissionsRevoked {
    #[topic]
    pub smart_account: Address,
    pub context_rule_id: u32,
}
