use soroban_sdk::{contracterror, contracttype, Address, Bytes, String, Symbol, Vec};

const MAX_ALLOWANCES: u32 = 8;
/// Of recipients, contracts, a contract's functions, and home domains.
const MAX_LIST: u32 = 16;
pub const MAX_DOMAIN_BYTES: usize = 128;
const MIN_PERIOD: u64 = 60;
const MAX_PERIOD: u64 = 3660 * 86_400;

#[contracterror]
#[derive(Copy, Clone, Debug, PartialEq)]
pub enum PermissionsError {
    NotInstalled = 3300,
    AlreadyInstalled = 3301,
    InvalidPermissions = 3302,
    NoSigner = 3303,
    NotStarted = 3304,
    Ended = 3305,
    CallNotAllowed = 3306,
    /// The call could change the account's rules, signers, policies or code.
    ManagementNotAllowed = 3307,
    /// The call could move money in a way that no allowance counts.
    UncountedSpending = 3308,
    /// A transfer is not `(this account, an address, an amount of 0 or more)`.
    InvalidTransfer = 3309,
    RecipientNotAllowed = 3310,
    OverCallCap = 3311,
    OverLimit = 3312,
    LoginNotAllowed = 3313,
}

/// Matches exactly. An address without an id does not stand for its muxed accounts, since those
/// can belong to anyone who has an account with its owner.
#[contracttype]
#[derive(Clone, PartialEq)]
pub struct Recipient {
    pub address: Address,
    pub id: Option<u64>,
}

/// A limit on one token's `transfer`. If a token has several, each applies.
#[contracttype]
#[derive(Clone)]
pub struct Allowance {
    pub token: Address,
    pub limit: i128,
    /// In seconds. 0 makes it a limit for the grant's whole life.
    pub period: u64,
    pub max_per_call: Option<i128>,
    /// Empty allows anyone.
    pub to: Vec<Recipient>,
}

#[contracttype]
#[derive(Clone)]
pub struct CallScope {
    pub contract: Address,
    /// Empty allows every ordinary function.
    pub functions: Vec<Symbol>,
}

#[contracttype]
#[derive(Clone)]
pub struct Permissions {
    /// The first second in which the grant holds, by the ledger's timestamp.
    pub starts_at: u64,
    /// The first second in which it no longer does. A session must have one.
    pub ends_at: Option<u64>,
    /// The `standard` role: every ordinary function of every other contract.
    pub any_call: bool,
    pub spend: Vec<Allowance>,
    pub calls: Vec<CallScope>,
    /// The SEP-45 home domains that it may sign in to, in lower case.
    pub login: Vec<String>,
}

#[contracttype]
#[derive(Clone)]
pub struct StoredTally {
    /// The newest slot that `amounts` covers.
    pub slot: u64,
    /// Big-endian `i128` values, the newest slot first. Their number never changes.
    pub amounts: Bytes,
}

/// What is stored for a rule. There is a tally for each allowance.
#[contracttype]
#[derive(Clone)]
pub struct Grant {
    pub permissions: Permissions,
    pub tallies: Vec<StoredTally>,
}

#[contracttype]
#[derive(Clone)]
pub struct Remaining {
    pub left: i128,
    /// When the oldest payments stop counting, if any will.
    pub frees_at: Option<u64>,
}

impl Permissions {
    pub fn is_valid(&self) -> bool {
        self.ends_at.map_or(self.any_call, |end| end > self.starts_at)
            && self.spend.len() <= MAX_ALLOWANCES
            && self.spend.iter().all(|allowance| allowance.is_valid())
            && self.calls.len() <= MAX_LIST
            && self.calls.iter().all(|scope| scope.functions.len() <= MAX_LIST)
            && self.login.len() <= MAX_LIST
            && self.login.iter().all(|domain| domain.len() as usize <= MAX_DOMAIN_BYTES)
    }
}

impl Allowance {
    fn is_valid(&self) -> bool {
        self.limit > 0
            && (self.period == 0 || (MIN_PERIOD..=MAX_PERIOD).contains(&self.period))
            && self.max_per_call.is_none_or(|cap| cap > 0)
            && self.to.len() <= MAX_LIST
    }
}
