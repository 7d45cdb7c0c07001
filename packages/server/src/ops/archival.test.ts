import { expect, test } from 'vitest'
import { http, useLocalnet } from '#support'

const net = await useLocalnet()

const ledgersLeft = async () =>
  Number(
    /^starlatch_contracts_live_ledgers (\d+)$/m.exec((await http(`${net.url}/v1/metrics`)).text)[1],
  )

test('a metric counts down the ledgers until the contracts are archived', async () => {
  const first = await ledgersLeft()
  net.advance({ ledgers: 1000 })
  expect(await ledgersLeft()).toBe(first - 1000)
  net.advance({ ledgers: first })
  expect(await ledgersLeft()).toBe(0)
})
