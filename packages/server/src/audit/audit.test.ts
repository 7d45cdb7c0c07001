import { signCall, signIn } from '@starlatch/client'
import { describe, expect, test } from 'vitest'
import {
  altered,
  bearer,
  check,
  closing,
  fundedAccount,
  http,
  OPERATOR_TOKEN,
  relay,
  serverOn,
  testKey,
  transfer,
  useLocalnet,
} from '#support'
import { openMaintenance, verifyAuditLog } from '../index.ts'
import { canonical, FIRST_PREVIOUS, signRecord } from './record.ts'

const net = await useLocalnet()

test('each login, verdict and relay is a record, and no token is', async () => {
  const [server, owner] = [await serverOn(net), await fundedAccount(net)]
  const { token } = await signIn(owner, server)
  const signed = await signCall(owner, transfer(net, owner.address, net.contracts.factory, 1n))
  await check(server, signed)
  const { hash } = await relay(server, signed)
  await relay(
    server,
    altered(signed, () => ({ nonce: 1n })),
  )

  const lines = await Array.fromAsync(
    (await closing(openMaintenance(server.settings))).auditLines(),
  )
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { type: 'login', data: { sub: owner.address, role: 'admin' } },
    { type: 'verdict', data: { verdict: 'allowed' } },
    { type: 'verdict', data: { verdict: 'allowed' } },
    { type: 'relay', data: { status: 'confirmed', hash, account: owner.address } },
    { type: 'verdict', data: { verdict: 'denied', code: 'SIGNATURE_INVALID' } },
    { type: 'relay', data: { status: 'refused' } },
  ])
  expect(lines.join()).not.toContain(token.split('.')[2])
  const checkpoint = (
    await http(`${server.url}/v1/audit/checkpoint`, undefined, bearer(OPERATOR_TOKEN))
  ).text
  expect(await verifyAuditLog(lines, { keys: [server.signingKey.publicKey], checkpoint })).toEqual({
    records: 6,
  })
  expect((await http(`${server.url}/v1/audit/checkpoint`, undefined, bearer(token))).http).toBe(403)
})

describe('verifying finds', async () => {
  const [key, other] = [testKey(), testKey()]
  async function logBy(signers, data = { fee: 1 }) {
    const records = []
    for (const signer of signers) {
      records.push(
        await signRecord(
          {
            version: 1,
            seq: records.length + 1,
            time: 't',
            type: 'relay',
            data,
            previous: records.at(-1)?.hash ?? FIRST_PREVIOUS,
          },
          signer,
        ),
      )
    }
    return records.map(canonical)
  }
  const [lines, rewritten] = [
    await logBy(Array(4).fill(key)),
    await logBy(Array(4).fill(key), { fee: 2 }),
  ]
  const forged = await logBy([key, { ...other, publicKey: key.publicKey }])

  test.each([
    [
      'an edited record',
      lines.with(1, lines[1].replace('"fee":1', '"fee":0')),
      /Line 2 has been edited/,
    ],
    [
      'a field that is there twice',
      lines.with(1, lines[1].replace('{"data"', '{"data":{"fee":0},"data"')),
      /Line 2 has been edited/,
    ],
    ...[
      ['a number past any size', '1e999'],
      ['half a character', '"\\ud800"'],
      ['endless nesting', '['.repeat(100_000) + ']'.repeat(100_000)],
    ].map(([what, fee]) => [
      what,
      lines.with(1, lines[1].replace('"fee":1', `"fee":${fee}`)),
      /Line 2 has been edited/,
    ]),
    ['a forged signature', forged, /Line 2 .* signature/],
    ['a removed record', lines.toSpliced(1, 1), /Line 2 is record 3/],
    ['a removed head', lines.slice(1), /Line 1 is record 2/],
    ['records in another order', [lines[0], lines[2], lines[1], lines[3]], /removed or reordered/],
    ['a record of another log', lines.with(2, rewritten[2]), /Line 3 does not follow/],
    ['another key', await logBy([other]), /another key/],
    ['a line that is cut short', lines.with(3, lines[3].slice(0, -5)), /Line 4 is not a record/],
    ['a cut tail', lines.slice(0, 3), /tail was cut off/],
    ['an emptied log', [], /tail was cut off/],
    ['a log that its own key rewrote', rewritten, /rewritten/],
  ])('%s', async (_, changed, cause) => {
    await expect(
      verifyAuditLog(changed, { keys: [key.publicKey], checkpoint: lines[3] }),
    ).rejects.toThrow(cause)
  })

  test('nothing wrong with a log across a change of key', async () => {
    expect(
      await verifyAuditLog(await logBy([key, other]), { keys: [other.publicKey, key.publicKey] }),
    ).toEqual({ records: 2 })
  })
})
