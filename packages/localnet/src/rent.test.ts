// Rent as a public network has it: at its prices, falling due unseen, and beyond what 32 bits can pay.
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { callToHostFunction, sc } from '@starlatch/core'
import { codeKey, dataKey, instanceKey, invokeOperation } from '@starlatch/rpc'
import { Keypair, Operation, SorobanDataBuilder, xdr } from '@stellar/stellar-sdk'
import { describe, expect, test } from 'vitest'
import { closing, contractWasm, fundedKey, rawChain, tempFolder, transfer, XLM } from '#support'
import { createLocalnet } from './index.ts'

const DAY = 17_280

describe('prices', () => {
  const daysOfNewCode = async ({ net, entry }) => {
    const { liveUntilLedgerSeq, latestLedger } = await entry(
      codeKey(net.upload(contractWasm('splitter'))),
    )
    return (liveUntilLedgerSeq - latestLedger + 1) / DAY
  }

  test("belong to each chain: a new entry pays for 120 days at mainnet's, and 7 by default", async () => {
    const [mainnet, usual] = [await rawChain({ prices: 'mainnet' }), await rawChain()]
    expect([await daysOfNewCode(mainnet), await daysOfNewCode(usual)]).toEqual([120, 7])
  })

  test('stay with a data folder, which refuses others', async () => {
    const data = tempFolder()
    createLocalnet({ data, prices: 'mainnet' }).close()
    expect(() => createLocalnet({ data, prices: 'testnet' })).toThrow(/made with mainnet's prices/)
    const reopened = await rawChain({ data })
    expect([reopened.net.prices, await daysOfNewCode(reopened)]).toEqual(['mainnet', 120])
  })

  test("are testnet's in a folder that does not name them", async () => {
    const data = tempFolder()
    createLocalnet({ data }).close()
    const db = new DatabaseSync(join(data, 'localnet.sqlite'))
    expect(db.prepare("DELETE FROM settings WHERE name = 'prices'").run().changes).toBe(1)
    db.close()
    expect(() => createLocalnet({ data, prices: 'mainnet' })).toThrow(/made with testnet's prices/)
    expect((await closing(createLocalnet({ data, prices: 'testnet' }))).prices).toBe('testnet')
  })
})

test.each([
  [true, 'invokeHostFunctionInsufficientRefundableFee'],
  [false, 'txSuccess'],
])(
  'with simulateInLatest %s, rent that falls due in the next ledger gives %s',
  async (simulateInLatest, code) => {
    const raw = await rawChain({ rough: { simulateInLatest }, ledgerMs: 0 })
    const { net } = raw
    const [key, holder] = [fundedKey(net), net.contracts.factory]
    net.fund(holder)
    // The token tops a balance's life up to 30 days once only 29 are left.
    const balance = xdr.ScVal.scvVec([sc.symbol('Balance'), sc.address(holder)])
    const entry = await raw.entry(dataKey(net.contracts.nativeToken, balance))
    net.advance({ ledgers: entry.liveUntilLedgerSeq - 29 * DAY - 1 - entry.latestLedger })

    const func = callToHostFunction(transfer(net, key.publicKey, holder, 1n))
    const { data, auth } = await raw.simulate(key, invokeOperation(func))
    const fee = Number(data.resourceFee) + 100
    const sent = await raw.send(
      await raw.transaction(key, invokeOperation(func, auth), { data, fee }),
    )
    expect((await raw.outcome(sent)).code).toBe(code)
  },
)

describe('a resource fee over 429 XLM', () => {
  /** A contract with much code, whose constructor extends its own life to the maximum. */
  function longLivedWasm() {
    const leb = (n) =>
      n < 64 ? [Number(n)] : [Number(BigInt(n) & 127n) | 128, ...leb(BigInt(n) >> 7n)]
    const sized = (bytes) => [...leb(bytes.length), ...bytes]
    const name = (text) => sized([...Buffer.from(text)])
    const section = (id, ...bytes) => [id, ...sized(bytes.flat())]
    const [I64, CONST, CALL, NOP, END] = [0x7e, 0x42, 0x10, 0x01, 0x0b]
    const ledgers = [CONST, ...leb((3_110_399n << 32n) | 4n)]
    const body = [0, ...Array(100_000).fill(NOP), ...ledgers, ...ledgers, CALL, 0, END]
    return Uint8Array.from([
      ...Buffer.from('\0asm\x01\0\0\0'),
      ...section(1, 2, [0x60, 2, I64, I64, 1, I64], [0x60, 0, 1, I64]),
      // The host's `extend_current_contract_instance_and_code_ttl`.
      ...section(2, 1, name('l'), name('8'), 0, 0),
      ...section(3, 1, 1),
      ...section(7, 1, name('__constructor'), 0, 1),
      ...section(10, 1, sized(body)),
      ...section(0, name('contractenvmetav0'), [0, 0, 0, 0, 0, 0, 0, 23, 0, 0, 0, 0]),
    ])
  }

  test("is paid by the localnet's deploy", async () => {
    const raw = await rawChain()
    const root = { publicKey: Keypair.master(raw.net.networkPassphrase).publicKey() }
    raw.net.upload(longLivedWasm())
    const before = (await raw.account(root)).balance
    const address = raw.net.deploy(longLivedWasm())
    expect(before - (await raw.account(root)).balance).toBeGreaterThan(430n * XLM)
    const { liveUntilLedgerSeq, latestLedger } = await raw.entry(instanceKey(address))
    expect(liveUntilLedgerSeq - latestLedger).toBe(3_110_399)
  })

  test.each(['invoke', 'extend', 'restore'])(
    'is paid for an %s by a fee bump around a fee of 0, and by nothing else',
    async (kind) => {
      const raw = await rawChain()
      const key = fundedKey(raw.net)
      const wasm = contractWasm('splitter')
      const code = [codeKey(raw.net.upload(wasm))]
      if (kind === 'restore') raw.net.advance({ ledgers: 8 * DAY })
      const [{ body }, footprint] = {
        invoke: [Operation.uploadContractWasm({ wasm }), new SorobanDataBuilder()],
        extend: [
          Operation.extendFootprintTtl({ extendTo: 30 * DAY }),
          new SorobanDataBuilder().setReadOnly(code),
        ],
        restore: [Operation.restoreFootprint({}), new SorobanDataBuilder().setReadWrite(code)],
      }[kind]
      const needed = (await raw.simulate(key, body, footprint.build())).data
      const data = new xdr.SorobanTransactionData({ ...needed, resourceFee: 500n * XLM })
      const inner = await raw.transaction(key, body, { data, fee: 0 })
      const bumped = async (bid) => raw.send(await raw.bump(key, inner, data.resourceFee + bid))

      expect((await raw.send(inner)).code).toBe('txMalformed')
      expect((await bumped(-1n)).code).toBe('txMalformed')
      expect(await bumped(199n)).toMatchObject({
        code: 'txInsufficientFee',
        fee: 500n * XLM + 200n,
      })
      const { status, fee } = await raw.outcome(await bumped(200n))
      expect(status).toBe('SUCCESS')
      expect(fee).toBeLessThanOrEqual(needed.resourceFee + 200n)
      expect((await raw.account(key)).balance).toBe(10_000n * XLM - fee)
    },
  )
})
