export { type Action, useAction } from './action.ts'
export { type AccountState, useAccount, useClient } from './context.ts'
export { StarlatchProvider, type StarlatchProviderProps } from './provider.ts'
export { type Query, useActivity, useAudit, useBalances, useRules } from './queries.ts'
