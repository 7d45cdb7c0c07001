import type { Contracts } from './deployment.ts'

export interface Preset {
  readonly networkPassphrase: string
  readonly contracts: Partial<Contracts>
}

const accountWasmHash = 'c514d35ea67eaea9bfc1fb3327854c0c06111bc1ddebd4fe217c504c1004b9e1'

/**
 * OpenZeppelin's contracts as smart-account-kit deployed them. The client compares each one's code
 * with the chain before it relies on it. They include no factory and no permissions policy.
 */
export const presets: Readonly<Record<'testnet' | 'mainnet', Preset>> = {
  testnet: {
    networkPassphrase: 'Test SDF Network ; September 2015',
    contracts: {
      accountWasmHash,
      webauthnVerifier: 'CC7EKIHQP3TN4CARQDND6CEOY2UXLWWC2X5GHTD5NLAT7BG5GPZIOM3F',
      ed25519Verifier: 'CAAVTMCBXEIBPR64EAASKFXERVPYFZA2JYP5A3BG6PESWEFUJX5IHKN4',
      thresholdPolicy: 'CAZ2WFUDXGX265LOEARFEOYYUL6F4BYWXZLGUAWZNJY3MRFPNLSZVS4S',
      weightedThresholdPolicy: 'CDBYLFLUNPAYGE3AHZSMB4TFWECFCCHX6CJFMFO6HRPKK2W5PFU2LCKE',
      spendingLimitPolicy: 'CC3CEYQAP6NPNFIYSWL5MVZRCPJZGWX4XO7WDEJOUVGO2FZX5OONYPA5',
    },
  },
  mainnet: {
    networkPassphrase: 'Public Global Stellar Network ; September 2015',
    contracts: {
      accountWasmHash,
      webauthnVerifier: 'CB7HENHJ7NF34I5FFXQK7D5I3WWQRGB5O5XO77D3NXMT7LM7LOKRQ5YR',
      ed25519Verifier: 'CBOOZV2BK5OETGL4Q4KGEBESPRLJFN7DOFWDT7OZGLD7EQEZUVOWUEMC',
      thresholdPolicy: 'CA5YFFXY2ZKR3676EYNKEH6T7QEMWVGGPV7J2POZ27FNHCQGFKD6AIEN',
      weightedThresholdPolicy: 'CD4U2LCISSOJ4JL3OKQDD7F732D67BG3CGHIOSTPWKUNLCYKE4G4MFOT',
      spendingLimitPolicy: 'CDB2CVES2QMAL73US4EEAM43B4V3MBEP4K6I2UM7XZ25O4GGQE5CY3UG',
      webAuth: 'CALI6JC3MSNDGFRP7Z2OKUEPREHOJRRXKMJEWQDEFZPFGXALA45RAUTH',
    },
  },
}
