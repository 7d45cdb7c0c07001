//! Deploys accounts at addresses that commit to their code and their constructor's arguments.
//!
//! The factory has no owner, no storage and no upgrade. Anyone may deploy anyone's account,
//! because all they can put at an address is what the address stands for.
#![no_std]

use soroban_sdk::deploy::DeployerWithAddress;
use soroban_sdk::xdr::ToXdr;
use soroban_sdk::{
    contract, contractevent, contractimpl, Address, BytesN, ContractExecutable, Env, Map, Val, Vec,
};
use stellar_accounts::smart_account::Signer;

/// Published once for each account, when it is created.
#[contractevent]
pub struct AccountDeployed {
    #[topic]
    pub account: Address,
    pub wasm_hash: BytesN<32>,
}

#[contract]
pub struct Factory;

#[contractimpl]
impl Factory {
    /// Deploys the account unless it exists, and returns its address either way.
    pub fn deploy(
        e: &Env,
        wasm_hash: BytesN<32>,
        signers: Vec<Signer>,
        policies: Map<Address, Val>,
    ) -> Address {
        let deployer = deployer(e, &wasm_hash, &signers, &policies);
        let account = deployer.deployed_address();
        if !account.exists() {
            deployer
                .deploy_contract(ContractExecutable::Wasm(wasm_hash.clone()), (signers, policies));
            AccountDeployed { account: account.clone(), wasm_hash }.publish(e);
        }
        account
    }

    /// The address that `deploy` returns for the same arguments.
    pub fn address(
        e: &Env,
        wasm_hash: BytesN<32>,
        signers: Vec<Signer>,
        policies: Map<Address, Val>,
    ) -> Address {
        deployer(e, &wasm_hash, &signers, &policies).deployed_address()
    }
}

/// The salt is the SHA-256 of the XDR of the vector `[wasm_hash, signers, policies]`.
fn deployer(
    e: &Env,
    wasm_hash: &BytesN<32>,
    signers: &Vec<Signer>,
    policies: &Map<Address, Val>,
) -> DeployerWithAddress {
    let commitment = (wasm_hash.clone(), signers.clone(), policies.clone()).to_xdr(e);
    e.deployer().with_current_contract(e.crypto().sha256(&commitment))
}
