export { buildChallenge } from './build.ts'
export { readChallenge } from './read.ts'
export { gatherSigners, isSignedBy } from './signatures.ts'
export { verifyChallenge, verifySigners, verifyThreshold } from './verify.ts'
