import { encodeSignedCall } from '@starlatch/client'

/** GETs, or with a body POSTs. An object is sent as JSON. */
export async function http(url, body?, headers = {}) {
  const isJson = body !== undefined && Object.getPrototypeOf(body) === Object.prototype
  const response = await fetch(url, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
    body: isJson ? JSON.stringify(body) : body,
  })
  const text = await response.text()
  const json = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : {}
  return { ...json, http: response.status, headers: response.headers, text }
}

export const check = ({ url }, signed) => http(`${url}/v1/check`, encodeSignedCall(signed))

export const relay = ({ url }, signed) => http(`${url}/v1/relay`, encodeSignedCall(signed))

export const bearer = (token) => ({ authorization: `Bearer ${token}` })
