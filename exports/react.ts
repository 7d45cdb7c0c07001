export {
  type AccountState,
  type Action,
  type Query,
  StarlatchProvider,
  type StarlatchProviderProps,
  useAccount,
  useAction,
  useActivity,
  useAudit,
  useBalances,
  useClient,
  useRules,
} from '@starlatch/react'
