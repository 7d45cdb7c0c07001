// Calls Stellar's contract host, compiled to Wasm. `host/src` defines the requests and replies.
import { readFileSync } from 'node:fs'
import type { LookUp, Stored } from './store.ts'

/** The ledger that a call runs in. */
export interface Header {
  readonly networkId: string
  readonly sequence: number
  readonly closeTime: number
  readonly baseFee: number
  readonly baseReserve: number
}

export type AuthMode = 'enforce' | 'record' | 'record_allow_nonroot'

interface SimulateRequest {
  readonly source: string
  readonly operation: string
  readonly footprint?: string
  readonly authMode: AuthMode
  readonly v2Credentials: boolean
  readonly instructionLeeway: number
  readonly seed: string
}

export interface SimulateReply {
  readonly error?: string
  readonly events?: string[]
  readonly resourceFee?: string
  readonly transactionData?: string
  readonly invocation?: {
    readonly value: string
    readonly auth: string[]
    readonly changes: { key: string; before: string | null; after: string | null }[]
  }
}

export interface HostRejection {
  readonly outcome: 'rejected'
  readonly code: string
  /** The fault is in a fee bump's inner transaction. */
  readonly inner: boolean
  readonly detail: string
}

export type HostEntry = { entry: string; liveUntil: number | null } | null

export interface HostApplied {
  readonly outcome: 'applied'
  readonly value: string | null
  readonly successHash: string | null
  readonly failure: string | null
  readonly fees: Record<'charged' | 'nonRefundable' | 'rent' | 'events', string>
  readonly events: string[]
  readonly diagnostics: string[]
  readonly changes: { key: string; before: HostEntry; after: HostEntry }[]
}

interface Calls {
  simulate: [SimulateRequest, SimulateReply]
  validate: [{ envelope: string; seed: string }, HostRejection | { outcome: 'valid' }]
  apply: [{ envelope: string; seed: string }, HostRejection | HostApplied]
  rent: [
    { data: string; envelopeSize: number; lives: [string, number][] },
    { nonRefundable: string; rent: string },
  ]
}

interface Exports {
  memory: WebAssembly.Memory
  request_buffer(length: number): number
  handle(): number
  reply_buffer(): number
}

/** The host could not answer a request. The ledger is as it was. */
export class HostFault extends Error {}

export type Host = <Name extends keyof Calls>(
  call: Name,
  ledger: Header,
  request: Calls[Name][0],
) => Calls[Name][1]

let compiled: WebAssembly.Module | undefined

/** Returns a function that sets the host before a state of the ledger. All states share one instance. */
export function createHost(): (lookUp: LookUp) => Host {
  let host: Exports | undefined
  let current: LookUp
  return (lookUp) => (call, ledger, request) => {
    current = lookUp
    host ??= instantiate((key) => current(key))
    const { memory, request_buffer, handle, reply_buffer } = host
    const input = Buffer.from(JSON.stringify({ call, ledger, ...request }))
    let output: string
    try {
      const address = request_buffer(input.length) >>> 0
      new Uint8Array(memory.buffer).set(input, address)
      const length = handle()
      output = Buffer.from(memory.buffer, reply_buffer() >>> 0, length).toString()
    } catch (cause) {
      // After a trap the instance's memory cannot be trusted. It holds no state, so drop it.
      host = undefined
      throw new HostFault('the contract host trapped', { cause })
    }
    const reply = JSON.parse(output)
    if ('fault' in reply) throw new HostFault(reply.fault)
    return reply.ok
  }
}

function instantiate(lookUp: LookUp): Exports {
  compiled ??= new WebAssembly.Module(readFileSync(new URL(import.meta.resolve('#host.wasm'))))
  let found: Stored | undefined
  const imports: Record<string, WebAssembly.ModuleImports> = {}
  // A dependency links to wasm-bindgen for randomness, which the host never asks it for.
  for (const { module, name } of WebAssembly.Module.imports(compiled)) {
    imports[module] ??= {}
    imports[module][name] = () => {
      throw new Error(`The host called ${name}, which is not provided.`)
    }
  }
  imports.ledger = {
    find(key: number, length: number) {
      found = lookUp(new Uint8Array(exports.memory.buffer, key >>> 0, length))
      return found?.entry.length ?? 0
    },
    take(out: number) {
      new Uint8Array(exports.memory.buffer).set(found?.entry ?? [], out >>> 0)
      return found?.liveUntil ?? 0
    },
  }
  const exports = new WebAssembly.Instance(compiled, imports).exports as unknown as Exports
  return exports
}
