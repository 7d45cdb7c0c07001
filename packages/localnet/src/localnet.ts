import {
  bytesToHex,
  randomBytes,
  readXdr,
  SECONDS_PER_LEDGER,
  type XdrInput,
} from '@starlatch/core'
import type { LocalnetInfo, Network } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { createChain, PASSPHRASE } from './chain/chain.ts'
import { instantQueue, timedQueue } from './chain/queue.ts'
import { type Ledger, openStore } from './chain/store.ts'
import { fund } from './friendbot.ts'
import { deploy, ensureGenesis, type LocalContracts, upload } from './genesis.ts'
import { methodNamed } from './rpc/methods.ts'

export interface LocalnetOptions {
  /** A folder that keeps the chain. Without one, the chain ends with the localnet. */
  readonly data?: string
  /** The wall clock, in milliseconds. */
  readonly now?: () => number
  /**
   * Closes a ledger every so many milliseconds, with one pending transaction for each source account, as the
   * network does. Without it, each transaction closes a ledger at once.
   */
  readonly ledgerMs?: number
}

/** A Stellar network in this process, which runs contracts on the real host. */
export interface Localnet extends Network {
  readonly contracts: LocalContracts
  /** Gives an address 10,000 XLM, or 10,000 test USDC. Returns the transaction's hash. */
  fund(address: string, asset?: 'XLM' | 'USDC'): string
  /** Uploads contract code and returns its hash. */
  upload(wasm: Uint8Array): string
  /** Uploads code and deploys it. Each of `args` is an `ScVal` for its constructor. */
  deploy(wasm: Uint8Array, args?: readonly XdrInput[]): string
  /** Moves the clock, at five seconds a ledger. Returns the latest ledger. */
  advance(span: { readonly ledgers: number } | { readonly seconds: number }): Ledger
  snapshot(): number
  /** Takes the chain and its clock back to a snapshot. */
  revert(snapshot: number): void
  close(): void
}

const newEpoch = () => bytesToHex(randomBytes(8))

export const createLocalnet = (options: LocalnetOptions = {}): Localnet => openLocalnet(options)

/** `onRevert` is called after the chain has been taken back to a snapshot. */
export function openLocalnet(options: LocalnetOptions, onRevert?: () => void): Localnet {
  const chain = createChain(openStore(options.data), options.now ?? Date.now)
  let contracts: LocalContracts
  try {
    contracts = ensureGenesis(chain)
  } catch (error) {
    chain.store.close()
    throw error
  }
  const queue = options.ledgerMs ? timedQueue(chain, options.ledgerMs) : instantQueue(chain)
  const { ledgerMs = 0 } = options
  let epoch = newEpoch()
  const revert = (snapshot: number) => {
    chain.revert(snapshot)
    epoch = newEpoch()
    queue.clear()
    onRevert?.()
  }
  const node = { ...chain, queue, revert }
  async function request(method: string, params?: object) {
    const result = methodNamed(method)(node, params)
    // Waiting for a newer ledger proves nothing where there is one node, and may take for ever.
    const isLatest = ledgerMs === 0 || ledgerMs > SECONDS_PER_LEDGER * 1000
    const localnet: LocalnetInfo = { epoch, ledgerMs, isLatest }
    return 'latestLedger' in result ? { ...result, localnet } : result
  }
  return {
    networkPassphrase: PASSPHRASE,
    rpc: { request },
    contracts,
    fund: (address, asset) => fund(chain, contracts, address, asset),
    upload: (wasm) => upload(chain, wasm),
    deploy(wasm, args = []) {
      const values = args.map((arg) => readXdr(xdr.ScVal, arg, "A constructor's argument"))
      return deploy(chain, upload(chain, wasm), randomBytes(32), values)
    },
    advance: chain.advance,
    snapshot: chain.snapshot,
    revert,
    close() {
      queue.stop()
      chain.store.close()
    },
  }
}
