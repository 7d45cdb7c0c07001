import { StarlatchError } from '@starlatch/core'

type HeaderValues = Record<string, string>

/** Headers, or a function that gives them anew for each request. */
export type HeadersOption =
  HeaderValues | (() => HeaderValues | undefined | Promise<HeaderValues | undefined>)

/** The headers for one request. What a function throws is the `cause` of an `INVALID_INPUT`. */
export async function headersNow(
  option: HeadersOption | undefined,
): Promise<HeaderValues | undefined> {
  try {
    return typeof option === 'function' ? await option() : option
  } catch (cause) {
    throw new StarlatchError('INVALID_INPUT', "The client's `headers` function threw.", { cause })
  }
}
