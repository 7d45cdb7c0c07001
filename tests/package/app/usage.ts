import { type Account, pay } from 'starlatch'

export const paid = (account: Account, to: string): Promise<{ hash: string }> =>
  pay(account, { token: 'XLM', to, amount: '6.5' })

export const refused = (account: Account, to: string) =>
  // @ts-expect-error An amount is never a float. This would pass if the types had decayed to `any`.
  pay(account, { token: 'XLM', to, amount: 6.5 })
