import { Address, StrKey } from '@stellar/stellar-sdk/base'
import * as xdr from '@stellar/stellar-sdk/xdr'
import { quote, StarlatchError } from '../errors.ts'
import { concatBytes, networkId, sha256 } from './bytes.ts'
import { trimPasted } from './text.ts'

const validators = {
  G: StrKey.isValidEd25519PublicKey,
  M: StrKey.isValidMed25519PublicKey,
  C: StrKey.isValidContract,
}

/**
 * Returns an address in its canonical form, whatever its case and the space around it.
 * `kinds` lists the first letters that are acceptable.
 */
export function parseAddress(
  value: unknown,
  kinds: 'G' | 'C' | 'GC' | 'GM' | 'GMC',
  what: string,
): string {
  const text = typeof value === 'string' ? trimPasted(value).toUpperCase() : ''
  const letters = [...kinds] as (keyof typeof validators)[]
  if (letters.some((letter) => text.startsWith(letter) && validators[letter](text))) return text

  const expected = letters.map((letter) => `${letter}…`).join(' or ')
  let found = `${quote(value)} is not one`
  if (StrKey.isValidEd25519SecretSeed(text)) found = 'this is a secret key. Keep it private'
  else if (text.length === 56 && kinds.includes(text.charAt(0))) found = `${quote(text)} has a typo`
  else if (/^[GMC][A-Z2-7]{40,}$/.test(text) && kinds.includes(text.charAt(0)))
    found = `${quote(text)} has a typo, or a character too many or too few`
  throw new StarlatchError('INVALID_ADDRESS', `${what} must be a ${expected} address; ${found}.`)
}

// The SDK's `Address` converts each address two or three times over. Contracts, the common case, go around it.

export const toScAddress = (address: string): xdr.ScAddress =>
  address.startsWith('C')
    ? xdr.ScAddress.scAddressTypeContract(new xdr.ContractId(StrKey.decodeContract(address)))
    : new Address(address).toScAddress()

export const fromScAddress = (address: xdr.ScAddress): string =>
  address.type === 'scAddressTypeContract'
    ? StrKey.encodeContract(address.contractId.value)
    : Address.fromScAddress(address).toString()

/** The address that the network gives a contract deployed with this preimage. */
export function contractAddress(passphrase: string, preimage: xdr.ContractIdPreimage): string {
  const id = new xdr.HashIdPreimageContractId({
    networkId: networkId(passphrase),
    contractIdPreimage: preimage,
  })
  return StrKey.encodeContract(sha256(xdr.HashIdPreimage.envelopeTypeContractId(id).toXdr()))
}

export const deployerPreimage = (deployer: string, salt: Uint8Array): xdr.ContractIdPreimage =>
  xdr.ContractIdPreimage.contractIdPreimageFromAddress(
    new xdr.ContractIdPreimageFromAddress({ address: toScAddress(deployer), salt }),
  )

/** The `M…` address of a `G…` account and an id. */
export function muxedAddress(address: string, id: bigint): string {
  const bytes = concatBytes(StrKey.decodeEd25519PublicKey(address), new Uint8Array(8))
  new DataView(bytes.buffer).setBigUint64(32, id)
  return StrKey.encodeMed25519PublicKey(bytes)
}
