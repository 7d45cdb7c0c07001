// XDR packs a value into four bytes, and decoding makes an object of each. So a body's size says
// little of the work in it, and the values are counted while they are decoded.
import { readXdr, StarlatchError } from '@starlatch/core'
import { BaseType, type XdrValue, type XdrValueConstructor } from '@stellar/stellar-sdk/xdr'

type Schema<Wire> = XdrValueConstructor<Wire, XdrValue>['schema']
type Reader = Parameters<Schema<unknown>['_read']>[0]

/** A schema that tells of each list, struct and union that the SDK's decoder enters. */
class Watched<Wire> extends BaseType<Wire> {
  readonly kind = 'watched'
  readonly #schema: Schema<Wire>
  readonly #onValue: () => void

  constructor(schema: Schema<Wire>, onValue: () => void) {
    super(schema.name)
    this.#schema = schema
    this.#onValue = onValue
  }

  _read(reader: Reader, path: string): Wire {
    const enter = reader.enter.bind(reader)
    reader.enter = (place) => {
      this.#onValue()
      enter(place)
    }
    return this.#schema._read(reader, path)
  }

  _write(...args: Parameters<Schema<Wire>['_write']>): void {
    this.#schema._write(...args)
  }
}

/** Returns a `readXdr` that stops with `TOO_LARGE` once all that it has read holds more than `most` values. */
export function countingReader(most: number) {
  let count = 0
  const tooMany = () =>
    new StarlatchError('TOO_LARGE', `The request's XDR holds more than ${most} values.`)
  function onValue() {
    if (++count > most) throw tooMany()
  }
  return <Wire, Value extends XdrValue>(
    type: XdrValueConstructor<Wire, Value>,
    text: string,
    what: string,
  ): Value => {
    const watched = Object.create(type, { schema: { value: new Watched(type.schema, onValue) } })
    try {
      return readXdr<Wire, Value>(watched, text, what)
    } catch (error) {
      throw count > most ? tooMany() : error
    }
  }
}
