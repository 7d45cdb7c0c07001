// The test kit, with the shorthands that only our own tests need.
export * from '@starlatch/testing'
export * from './chain.ts'
export * from './cli.ts'
export * from './http.ts'
export * from './login.ts'
export * from './rules.ts'
export * from './stock-sdk.ts'
