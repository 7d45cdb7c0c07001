export {
  type BuyOptions,
  type MaxPrice,
  type PayingFetchOptions,
  type Purchase,
  type PurchaseStore,
  payingFetch,
  purchaseOf,
  type X402Scheme,
  x402Scheme,
} from '@starlatch/x402'
