export { buildChallenge } from './build.ts'
export { readChallenge } from './read.ts'
export { verifyChallenge } from './verify.ts'
