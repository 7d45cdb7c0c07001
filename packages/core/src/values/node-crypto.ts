/** Node's own crypto, or `undefined` in a browser. It is not imported, so that bundlers leave it alone. */
export const nodeCrypto = globalThis.process?.getBuiltinModule?.('node:crypto')

/** Node's `Buffer`, or `undefined` in a browser. */
export const NodeBuffer = globalThis.process?.getBuiltinModule?.('node:buffer').Buffer
