import { StarlatchError } from '@starlatch/core'
import { expect, test } from 'vitest'
import { startWorker } from './worker.ts'

test('a fault that lasts is logged once, and another one at once', async () => {
  const logged = []
  let cause = 'first'
  const logger = { warn: (_fields, message) => logged.push(message) }
  const worker = startWorker('test', 60_000, logger, async () => {
    throw new StarlatchError('PAYER_UNFUNDED', cause)
  })
  for (cause of ['first', 'first', 'second', 'second']) await worker.nudge()
  await worker.stop()
  expect(logged).toEqual(['first', 'second'])
})
