// What the other packages may use. The public API is the shorter list in `exports/`.
export type { BuyOptions } from './buyer.ts'
export { earlierPayment } from './earlier-payment.ts'
export { recallHolds } from './kept-holds.ts'
export type { MaxPrice } from './offer.ts'
export { type PayingFetchOptions, payingFetch } from './paying-fetch.ts'
export { type Purchase, purchaseOf } from './purchase.ts'
export { type X402Scheme, x402Scheme } from './scheme.ts'
export type { PurchaseStore } from './store.ts'
