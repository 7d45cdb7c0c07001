import { nativeToScVal } from '@stellar/stellar-sdk'
import { type Account, call } from 'starlatch'
import { testKey } from 'starlatch/testing'
import { ruleSignerToScVal, sc } from '../packages/core/src/index.ts'

/** A new key under OpenZeppelin's stock limit of 1,000 XLM a day, as the account that it acts for. */
export async function stockSession(owner: Account): Promise<Account> {
  const key = testKey()
  const {
    nativeToken = '',
    ed25519Verifier: verifier = '',
    spendingLimitPolicy = '',
  } = owner.client.contracts
  const limit = sc.struct({ spending_limit: sc.i128(10n ** 10n), period_ledgers: sc.u32(17_280) })
  await call(owner, {
    contract: owner.address,
    method: 'add_context_rule',
    args: [
      sc.variant('CallContract', sc.address(nativeToken)),
      sc.string('stock'),
      nativeToScVal(null),
      sc.vec([ruleSignerToScVal({ type: 'external', verifier, keyData: key.keyData })]),
      sc.map([[sc.address(spendingLimitPolicy), limit]]),
    ],
  })
  return { ...owner, signers: [key] }
}
