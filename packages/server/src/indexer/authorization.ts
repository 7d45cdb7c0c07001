// Finds the rule and the keys that signed a payment, in its transaction's own entries.
import type { Activity } from '@starlatch/client'
import {
  authDigest,
  contextsOf,
  type Entry,
  entryFromXdr,
  formatSigner,
  innermost,
  isLoadable,
  judgeSignatures,
  type Proof,
  proofFromScVal,
  read,
  readXdr,
  sc,
  signaturePayload,
  unknown,
} from '@starlatch/core'
import { innerEnvelope, nonceKey } from '@starlatch/rpc'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { transferOf } from '../relay/in-flight.ts'
import type { Kinds } from './kinds.ts'
import type { RawTransaction } from './transactions.ts'

/** What a transaction shows of who authorized it. */
export type Authorization =
  | { readonly entries: readonly Entry[] }
  /** The bytes of one whose envelope cannot be decoded. */
  | { readonly envelope: Buffer; readonly meta: Buffer }

export type SignedBy = Pick<Activity, 'ruleId' | 'keys'>

interface Spending {
  readonly account: string
  readonly token: string
  readonly amount: bigint
  readonly to: string
  /** How many payments just like it came before it in its transaction. */
  readonly repeat: number
}

/** A nonce's entry, as a meta holds it: its key, without the key's type. */
const nonceBytes = (address: string, nonce: bigint) =>
  Buffer.from(nonceKey(address, nonce).toXdr().subarray(4))

/** The nonce itself and the durability. */
const NONCE_TAIL_BYTES = 12

export function authorizationOf(transaction: RawTransaction): Authorization {
  const { envelopeXdr = '', resultMetaXdr = '' } = transaction
  // The meta is searched as bytes, because a newer protocol's may not decode.
  const meta = Buffer.from(resultMetaXdr, 'base64')
  const envelope = read.attempt(() => readXdr(xdr.TransactionEnvelope, envelopeXdr, 'The envelope'))
  if (!envelope) return { envelope: Buffer.from(envelopeXdr, 'base64'), meta }
  const body = innerEnvelope(envelope).tx.operations[0]?.body
  const auth = body?.type === 'invokeHostFunction' ? body.value.auth : []
  // The chain ignores an entry that is not used, so anyone could add a false one. A used one spends its nonce.
  const wasUsed = ({ address, nonce }: Entry) =>
    /^[GC]/.test(address) && meta.includes(nonceBytes(address, nonce))
  const entries = auth.flatMap((entry) => entryFromXdr(entry) ?? [])
  return { entries: entries.filter((entry) => isLoadable(entry.invocation) && wasUsed(entry)) }
}

/** The contracts whose kinds `signedBy` needs. */
export const verifiersIn = (authorization: Authorization): string[] =>
  ('entries' in authorization ? authorization.entries : [])
    .flatMap(({ signature }) => proofFromScVal(signature)?.signatures ?? [])
    .flatMap(({ signer }) => (signer.type === 'external' ? [signer.verifier] : []))

/** All that bytes can show: the account authorized something, and the envelope names the token and the amount. */
const seemsSigned = (
  { envelope, meta }: { envelope: Buffer; meta: Buffer },
  { account, token, amount }: Spending,
) =>
  meta.includes(nonceBytes(account, 0n).subarray(0, -NONCE_TAIL_BYTES)) &&
  envelope.includes(Buffer.from(sc.address(token).toXdr().subarray(4))) &&
  envelope.includes(Buffer.from(sc.i128(amount).toXdr()))

/** `undefined` if the account did not sign for the payment. It has no keys if they cannot be told. */
export function signedBy(
  authorization: Authorization,
  spending: Spending,
  { contracts, networkPassphrase }: { contracts: Kinds; networkPassphrase: string },
): SignedBy | undefined {
  if (!('entries' in authorization))
    return seemsSigned(authorization, spending) ? { keys: [] } : undefined
  const { account, to, repeat } = spending
  const own = authorization.entries.filter(({ address }) => address === account)
  const claims = own.flatMap((entry) => claimOf(entry, spending) ?? [])
  if (claims.length === 0) return undefined
  // A false entry can share the nonce of a used one. Unless its signatures give it away, nobody is named.
  const isContested = ({ entry }: (typeof claims)[number]) =>
    own.some((other) => other !== entry && other.nonce === entry.nonce)
  const credible = claims.filter(
    (one) => !isContested(one) || isGenuine(one.entry, one.proof, contracts, networkPassphrase),
  )

  // A batch can pay one amount several times, under different rules. The chain uses each node once, in order.
  const nodes = credible.flatMap((claim) => claim.nodes.map((node) => ({ ...node, claim })))
  const exact = nodes.filter(({ call }) => transferOf(call, account)?.to === to)
  const fitting = exact.length > 0 ? exact : nodes
  const node = fitting[repeat] ?? fitting[0]
  if (!node || (credible.length > 1 && isContested(node.claim))) return { keys: [] }
  const keys = node.claim.proof.signatures.map(({ signer }) => formatSigner(signer, { contracts }))
  return { ruleId: node.ruleId, keys }
}

/** The entry's nodes that could stand for the payment, if it has any. */
function claimOf(entry: Entry, { account, token, amount }: Spending) {
  const proof = proofFromScVal(entry.signature)
  if (!proof) return undefined
  const nodes = contextsOf(entry.invocation)
    .map((context, i) => ({ call: innermost(context, account), ruleId: proof.ruleIds[i] }))
    .filter(
      ({ call }) =>
        call.type === 'call' &&
        call.contract === token &&
        read.attempt(() => read.i128(call.args.at(-1))) === amount,
    )
  return nodes.length > 0 ? { entry, proof, nodes } : undefined
}

function isGenuine(
  entry: Entry,
  proof: Proof,
  contracts: Kinds,
  networkPassphrase: string,
): boolean {
  const input = {
    account: entry.address,
    payload: signaturePayload(entry, networkPassphrase),
    ruleIds: proof.ruleIds,
  }
  return (
    proof.signatures.length > 0 &&
    (['0.8', '0.7'] as const).some(
      (form) =>
        !judgeSignatures(
          { contracts, networkPassphrase },
          proof,
          authDigest({ ...input, form }),
          () => unknown('It signs in another entry.'),
        ),
    )
  )
}
