//! Lets a grant use the batch contract without naming it, for calls that it could make one by one.

use crate::types::{Permissions, PermissionsError};
use crate::{calls, count, require, spend};
use soroban_sdk::auth::ContractContext;
use soroban_sdk::{
    bytesn, panic_with_error, symbol_short, Address, Env, Executable, Symbol, TryFromVal, Val, Vec,
};

/// The batch contract is known by its code. A function's name proves nothing, since any contract
/// can have a `run`. One that takes on this code just for the check gains only the account's
/// authorization of its own `run`: the account still checks each call that is made under it.
fn is_batch_contract(e: &Env, contract: &Address) -> bool {
    let code = bytesn!(e, 0x28f0b76d85bbf1213d54fbe053361931769a2dbb2474c8b253233b7016eedb12);
    contract.executable() == Some(Executable::Wasm(code))
}

/// The list of a batch for this account, or `None` for any other call.
pub fn listed_calls(e: &Env, call: &ContractContext, account: &Address) -> Option<Vec<Val>> {
    if call.fn_name != symbol_short!("run") || call.args.len() != 2 {
        return None;
    }
    let owner = Address::try_from_val(e, &call.args.get(0)?).ok()?;
    let listed = Vec::<Val>::try_from_val(e, &call.args.get(1)?).ok()?;
    (owner == *account && is_batch_contract(e, &call.contract)).then_some(listed)
}

/// Holds each listed call to the grant, also one that will not ask for the account's authorization.
pub fn check(
    e: &Env,
    permissions: &Permissions,
    batch: &ContractContext,
    listed: Vec<Val>,
    account: &Address,
    protected: &Vec<Address>,
) {
    require(e, !protected.contains(&batch.contract), PermissionsError::ManagementNotAllowed);
    for item in listed {
        let call = call_in(e, &item)
            .unwrap_or_else(|| panic_with_error!(e, PermissionsError::CallNotAllowed));
        calls::refuse_management(e, &call, account);
        if spend::is_counted(permissions, &call) {
            // The token asks the account for this transfer, and it is counted then. To count it
            // here too would count it twice.
            count::payment_in(e, &call, account);
        } else {
            calls::check(e, permissions, &call, account, protected);
        }
    }
}

fn call_in(e: &Env, item: &Val) -> Option<ContractContext> {
    let parts = Vec::<Val>::try_from_val(e, item).ok().filter(|parts| parts.len() == 3)?;
    Some(ContractContext {
        contract: Address::try_from_val(e, &parts.get(0)?).ok()?,
        fn_name: Symbol::try_from_val(e, &parts.get(1)?).ok()?,
        args: Vec::try_from_val(e, &parts.get(2)?).ok()?,
    })
}
