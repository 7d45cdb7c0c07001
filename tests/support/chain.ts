import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { entryFromXdr, entryToXdr, judgeEntries, read, sc } from '@starlatch/core'
import { innerEnvelope, nextLedger, readContract, readSnapshotsFor, simulate } from '@starlatch/rpc'
import { contractWasm, faultyProxy, startLocalnet } from '@starlatch/testing'
import { xdr } from '@stellar/stellar-sdk'
import { afterAll, onTestFinished } from 'vitest'

export const XLM = 10_000_000n

/** A localnet for all the tests of a file. */
export async function useLocalnet(options?) {
  const net = await startLocalnet(options)
  afterAll(net.close)
  return net
}

/** Closes something when the running test ends. */
export async function closing(opened) {
  const thing = await opened
  onTestFinished(() => thing.close())
  return thing
}

export const proxyTo = (net) => closing(faultyProxy(net.rpcUrl))

/** A fault: the node first says that the transaction's last possible ledger has closed without it. */
export function lateByALedger() {
  let lastLedger = 0
  let hasLied = false
  return ({ method, params, forward }) => {
    if (method === 'sendTransaction') {
      const { tx } = innerEnvelope(xdr.TransactionEnvelope.fromXdr(params.transaction, 'base64'))
      lastLedger = tx.cond.v2.ledgerBounds.maxLedger - 1
    }
    if (method !== 'getTransaction' || hasLied) return forward()
    hasLied = true
    return { status: 'NOT_FOUND', latestLedger: lastLedger }
  }
}

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'starlatch-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** The code that something throws or rejects with, or 'OK'. */
export async function codeOf(action) {
  try {
    await (typeof action === 'function' ? action() : action)
    return 'OK'
  } catch (error) {
    if (error.name !== 'StarlatchError') throw error
    return error.code
  }
}

/** The same contract with another hash, which the judge therefore does not know. */
export const unknownBuild = (name) => Uint8Array.of(...contractWasm(name), 0, 2, 1, 0x78)

export const transfer = (net, from, to, amount, token = net.contracts.nativeToken) => ({
  contract: token,
  method: 'transfer',
  args: [sc.address(from), sc.address(to), sc.i128(amount)],
})

export const balanceOf = async (net, address, token = net.contracts.nativeToken) =>
  read.i128(
    await readContract(net, { contract: token, method: 'balance', args: [sc.address(address)] }),
  )

export const latestLedger = async (net) => (await nextLedger(net)).sequence - 1

/** The signed call with fields of its first entry changed. */
export function altered(signed, change) {
  const entry = entryFromXdr(signed.auth[0])
  return { ...signed, auth: [entryToXdr({ ...entry, ...change(entry) }), ...signed.auth.slice(1)] }
}

/** What the judge and the real host each say to a call. */
export async function verdicts(net, signed) {
  const entries = signed.auth.map(entryFromXdr)
  const [verdict] = judgeEntries(
    await readSnapshotsFor(net, entries),
    entries,
    await nextLedger(net),
  ).verdicts
  const host = await codeOf(simulate(net, signed))
  return { judge: verdict.code ?? (verdict.verdict === 'allowed' ? 'OK' : 'unknown'), host }
}

/** An account on stellar-accounts 0.7.3. */
export const oldAccountWasm = () =>
  readFileSync(new URL('../account-0.7/wasm/account-v07.wasm', import.meta.url))
