// Draws batches: ones that run, and ones that are only authorized, which need not be well formed.
import { sc } from '@starlatch/core'

const item = ({ contract, method, args = [] }) =>
  sc.vec([sc.address(contract), sc.symbol(method), sc.vec(args)])

/** A call on a batch contract. Its `subCalls` are left to the caller. */
export const batchOf = (contract, account, calls) => ({
  contract,
  method: 'run',
  args: [sc.address(account), sc.vec(calls.map(item))],
})

/** Mostly one of the two real batch contracts. */
export const drawBatcher = ({ batchers }, random) => batchers[random.pick([0, 0, 0, 0, 1, 2])]

/** A node that lists `calls`, or nearly does, on a batch contract or on something that only has a `run`. */
export function drawOddBatch(stage, random, account, calls) {
  const { dapps, recipients } = stage
  const contract = random.chance(0.8) ? drawBatcher(stage, random) : random.pick(dapps)
  const batch = batchOf(contract, account, calls)
  const [me, list] = batch.args
  const [target, method, args] = item({ contract: dapps[0], method: 'agree' }).vec
  const withItem = (value) => [me, sc.vec([...list.vec, value])]
  const oddArgs = random.pick([
    [sc.address(dapps[0]), list],
    [me, list, me],
    [me],
    [me, me],
    withItem(me),
    withItem(sc.vec([target, method])),
    withItem(sc.vec([target, method, args, args])),
    withItem(sc.vec([target, sc.string('agree'), args])),
    withItem(sc.vec([target, method, me])),
    withItem(sc.vec([sc.address(random.pick(recipients)), method, args])),
    withItem(item(batchOf(drawBatcher(stage, random), account, []))),
  ])
  return random.chance(0.35) ? { ...batch, args: oddArgs } : batch
}
