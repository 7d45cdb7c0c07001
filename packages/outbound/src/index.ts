// HTTP requests to URLs that strangers choose. It needs Node, so a package that browsers load imports it on use.
export { type Guard, guardedRequest, isPublicAddress } from './guard.ts'
export { streamingFetch } from './streaming-fetch.ts'
