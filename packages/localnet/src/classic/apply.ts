// Applies a transaction that has no contract call: classic operations, an extend or a restore.
import { baseAddress } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import type { Header, Host } from '../chain/host.ts'
import type { Outcome } from '../chain/outcome.ts'
import type { Store } from '../chain/store.ts'
import type { Submission } from '../chain/submission.ts'
import { accountMerge } from './account-merge.ts'
import { changeTrust } from './change-trust.ts'
import { createAccount } from './create-account.ts'
import { type Draft, draftOver, extensionOf } from './draft.ts'
import { manageData } from './manage-data.ts'
import { isSuccess, type Operation, unsupported } from './operation.ts'
import { payment } from './payment.ts'
import { isRentBody, rentOperation } from './rent.ts'
import { setOptions } from './set-options.ts'
import { preAuthorizes } from './signature-checker.ts'
import { rejectionOf, type Step } from './validate.ts'

function classicOperation(body: xdr.OperationBody, source: string): Operation {
  switch (body.type) {
    case 'createAccount':
      return createAccount(body.value, source)
    case 'payment':
      return payment(body.value, source)
    case 'changeTrust':
      return changeTrust(body.value, source)
    case 'setOptions':
      return setOptions(body.value, source)
    case 'manageData':
      return manageData(body.value)
    case 'accountMerge':
      return accountMerge(body.value, source)
    default:
      return unsupported
  }
}

export function applyClassic(
  store: Store,
  host: Host,
  header: Header,
  submission: Submission,
): Outcome {
  const { tx } = submission.inner
  const ledger = draftOver(store.entry, header)
  const rentBody = tx.operations.map(({ body }) => body).find(isRentBody)
  const data = tx.ext.type === 'sorobanData' ? tx.ext.sorobanData : undefined
  if (Boolean(rentBody) !== Boolean(data) || (rentBody && tx.operations.length > 1))
    return { outcome: 'rejected', result: 'txMalformed' }
  const envelopeSize = (submission.feeBump?.tx.innerTx ?? submission.envelope).toXdr().length
  const rent = rentBody && data && rentOperation(rentBody, { data, envelopeSize, ledger, host })
  if (rent?.hasValidResources === false) return { outcome: 'rejected', result: 'txSorobanInvalid' }

  const steps = tx.operations.map(({ sourceAccount, body }): Step => {
    const source = baseAddress(sourceAccount ?? tx.sourceAccount)
    return { source, operation: rent ?? classicOperation(body, source) }
  })
  const rejection = rejectionOf(ledger, submission, steps)
  if (rejection) return rejection

  // Rent moves no account's balance, so it can be tried first to learn what is refunded.
  const paysRent = rent && isSuccess(runSteps(ledger, steps).results[0] as xdr.OperationResult)
  const rentFee = paysRent ? rent.rentFee : 0n
  const inclusionFee = BigInt((steps.length + (submission.feeBump ? 1 : 0)) * header.baseFee)
  const feeCharged = inclusionFee + (rent?.nonRefundableFee ?? 0n) + rentFee
  charge(ledger, submission, steps, feeCharged)

  const { results, operations } = runSteps(ledger, steps)
  const success = results.every(isSuccess)
  return {
    outcome: 'applied',
    success,
    results,
    feeCharged,
    charges: ledger.changes(),
    operations: success ? operations : [],
    soroban: rent && {
      value: null,
      nonRefundableFee: rent.nonRefundableFee,
      refundableFee: rentFee,
      rentFee,
      diagnostics: [],
    },
  }
}

/** Each operation sees those before it that succeeded. `ledger` is left as it is. */
function runSteps(ledger: Draft, steps: readonly Step[]) {
  let below = ledger
  const outcomes = steps.map(({ source, operation }) => {
    const draft = draftOver(below.stored, ledger.header)
    const account = draft.account(source)
    const result = account ? operation.apply(draft, account) : xdr.OperationResult.opNoAccount()
    if (isSuccess(result)) below = draft
    return { result, changes: draft.changes(), events: [] }
  })
  return { results: outcomes.map(({ result }) => result), operations: outcomes }
}

/** What happens whether or not the operations succeed. */
function charge(
  ledger: Draft,
  { inner, feeBump }: Submission,
  steps: readonly Step[],
  fee: bigint,
): void {
  const update = (
    address: string,
    change: (account: xdr.AccountEntry) => Partial<xdr.AccountEntry> | undefined,
  ) => {
    const account = ledger.account(address)
    const changes = account && change(account)
    if (account && changes) ledger.putAccount(account, changes)
  }
  const [source, payer] = [
    inner.tx.sourceAccount,
    feeBump?.tx.feeSource ?? inner.tx.sourceAccount,
  ].map(baseAddress) as [string, string]
  const { sequence: seqLedger, closeTime } = ledger.header
  const mark = new xdr.AccountEntryExtensionV3({
    ext: xdr.ExtensionPoint.v0(),
    seqLedger,
    seqTime: BigInt(closeTime),
  })
  update(payer, ({ balance }) => ({ balance: balance - fee }))
  update(source, (account) => ({ seqNum: inner.tx.seqNum, ext: extensionOf(account, mark) }))

  // A signer that authorized this transaction in advance is used up.
  const hashes = [inner.hash, feeBump?.hash ?? inner.hash]
  for (const address of new Set([source, payer, ...steps.map((step) => step.source)])) {
    update(address, (account) => {
      const signers = account.signers.filter(
        ({ key }) => !hashes.some((hash) => preAuthorizes(key, hash)),
      )
      const spent = account.signers.length - signers.length
      return spent > 0 ? { signers, numSubEntries: account.numSubEntries - spent } : undefined
    })
  }
}
