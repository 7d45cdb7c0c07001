// Whether the client that asked for a tool is still there to get its result.
import { McpServer } from '@modelcontextprotocol/server'

/** One request for a tool, as its client sees it. */
export interface Caller {
  readonly arrivedAt: number
  /** It has cancelled or disconnected, or has been told that the result is not known yet. */
  hasLeft(): boolean
  /** Set by a tool that must know what became of its result. */
  onResult?: { delivered(): void; lost(): void }
}

/** A cancellation this soon after an answer has crossed it on the way, and the client ignores the answer. */
const CROSSING_MS = 2000

type RequestId = string | number

/** The SDK ignores the cancellation of a request that it has answered. This server tells the tool. */
export class AnsweringServer extends McpServer {
  readonly #justAnswered = new Map<RequestId, Caller>()

  override async connect(transport: Parameters<McpServer['connect']>[0]): Promise<void> {
    await super.connect(transport)
    const { onmessage } = transport
    transport.onmessage = (message, extra) => {
      if ('method' in message && message.method === 'notifications/cancelled')
        this.#justAnswered.get(message.params?.requestId as RequestId)?.onResult?.lost()
      onmessage?.(message, extra)
    }
  }

  /** Resolves to what `run` gives, or after `withinMs` to what `late` gives. `run` then goes on. */
  async answer<Result>(
    request: { readonly id: RequestId; readonly signal: AbortSignal },
    {
      run,
      late,
      withinMs,
    }: { run(caller: Caller): Promise<Result>; late(): Result; withinMs: number },
  ): Promise<Result> {
    let isLate = false
    const caller: Caller = {
      arrivedAt: Date.now(),
      hasLeft: () => isLate || request.signal.aborted,
    }
    let timer: ReturnType<typeof setTimeout> | undefined
    const deadline = new Promise<Result>((resolve) => {
      timer = setTimeout(() => {
        isLate = true
        resolve(late())
      }, withinMs)
    })
    const result = await Promise.race([run(caller), deadline]).finally(() => clearTimeout(timer))
    if (caller.hasLeft() || !caller.onResult) return result
    caller.onResult.delivered()
    this.#justAnswered.set(request.id, caller)
    setTimeout(() => this.#justAnswered.delete(request.id), CROSSING_MS)
    return result
  }
}
