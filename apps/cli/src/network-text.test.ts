import { namedTokens } from '@starlatch/client'
import { Asset, Networks } from '@stellar/stellar-sdk'
import { expect, test } from 'vitest'
import { testKey } from '#support'
import { sponsoredContractOf } from '../../../packages/server/src/relay/options.ts'
import { tokensOf } from './network-text.ts'

const { publicKey: issuer } = testKey()
const [lower, upper] = ['yUSD', 'YUSD'].map((code) =>
  new Asset(code, issuer).contractId(Networks.TESTNET),
)

test('names that differ only in case are two tokens, and each is sponsored by its own', () => {
  const tokens = namedTokens(Networks.TESTNET, tokensOf(`yUSD=${lower}, YUSD=${upper}`))
  expect(['yUSD', 'YUSD'].map((name) => sponsoredContractOf(name, tokens))).toEqual([lower, upper])
  expect(() => sponsoredContractOf('yusd', tokens)).toThrow(/could be "yUSD" or "YUSD"/)
})

test('one name for two tokens is refused, and a repeated item is not', () => {
  expect(() => tokensOf(`USD=${lower},USD=${upper}`)).toThrow(/USD is given to two tokens/)
  expect(Object.keys(tokensOf(`USD=${lower},USD=${lower}:7`))).toEqual(['USD'])
})
