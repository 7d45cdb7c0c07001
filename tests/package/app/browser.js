// Keeps every export of the browser's import paths, so that none escapes the check.
import * as starlatch from 'starlatch'
import * as passkey from 'starlatch/passkey'
import * as react from 'starlatch/react'
import * as webauth from 'starlatch/webauth'

Object.assign(globalThis, { starlatch, passkey, react, webauth })
