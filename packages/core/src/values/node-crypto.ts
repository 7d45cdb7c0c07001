/** Node's own crypto, or `undefined` in a browser. It is not imported, so that bundlers leave it alone. */
export const nodeCrypto = globalThis.process?.getBuiltinModule?.('node:crypto')
