// One caller who sends waves of 300 checks without a pause, and ignores `Retry-After`.
import { Address, xdr } from '@stellar/stellar-sdk'

const [url, token = '', from = '', voids] = process.argv.slice(2)
const call = new xdr.InvokeContractArgs({
  contractAddress: new Address(token).toScAddress(),
  functionName: 'transfer',
  args: [new Address(from).toScVal(), ...Array(Number(voids) - 1).fill(xdr.ScVal.scvVoid())],
})
const func = xdr.HostFunction.hostFunctionTypeInvokeContract(call).toXdr('base64')
const body = Buffer.from(JSON.stringify({ func, auth: [] }))
const counts = { sent: 0, uncoded: 0 }

async function check(): Promise<void> {
  const headers = { 'content-type': 'application/json', 'x-forwarded-for': '192.0.2.1' }
  const answer = await fetch(`${url}/v1/check`, { method: 'POST', headers, body })
    .then((response) => response.json() as Promise<{ code?: string }>)
    .catch(() => undefined)
  counts.sent++
  if (!answer?.code) counts.uncoded++
}

process.on('message', () => process.send?.(counts)).on('disconnect', () => process.exit())
console.log('{}')
for (;;) await Promise.all(Array.from({ length: 300 }, check))
