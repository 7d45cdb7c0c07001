import { callToHostFunction, parseAddress, quote, StarlatchError, sc } from '@starlatch/core'
import type { Chain } from './chain/chain.ts'
import type { LocalContracts } from './genesis.ts'
import { root, usdcIssuer } from './operator.ts'

const GIFT = 10_000n * 10n ** 7n

/** Gives 10,000 XLM or test USDC, and returns the transaction's hash. XLM creates a new `G…` account. */
export function fund(
  chain: Chain,
  contracts: LocalContracts,
  recipient: unknown,
  asset: unknown = 'XLM',
): string {
  const gift = [sc.address(parseAddress(recipient, 'GC', 'The address to fund')), sc.i128(GIFT)]
  const code = typeof asset === 'string' ? asset.trim().toUpperCase() : asset
  if (code === 'XLM') {
    const args = [sc.address(root.address), ...gift]
    return root.run(
      chain,
      callToHostFunction({ contract: contracts.nativeToken, method: 'transfer', args }),
    ).hash
  }
  if (code === 'USDC') {
    return usdcIssuer.run(
      chain,
      callToHostFunction({ contract: contracts.usdcToken, method: 'mint', args: gift }),
    ).hash
  }
  throw new StarlatchError('UNKNOWN_TOKEN', `Friendbot has XLM and USDC, and no ${quote(asset)}.`)
}
