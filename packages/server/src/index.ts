export { verifyAuditLog } from './audit/verify.ts'
export type { ClientDomainOptions } from './auth/client-domains.ts'
export type { GuardOptions } from './auth/guard.ts'
export type { WebAuthOptions } from './auth/options.ts'
export type { Claims } from './auth/tokens.ts'
export { createWebAuth, type WebAuth } from './auth/web-auth.ts'
export { notFound, send } from './http/adapters.ts'
export { errorReply } from './http/reply.ts'
export { indexScope } from './indexer/scope.ts'
export {
  MAX_PKCS11_SESSIONS,
  openPkcs11Token,
  type Pkcs11Options,
  type Pkcs11Token,
} from './keys/pkcs11-token.ts'
export type { Logger } from './logger.ts'
export { openMaintenance } from './ops/maintenance.ts'
export type { RetentionOptions } from './ops/retention.ts'
export type { ApprovalCall, ApprovalRequest, Approve } from './relay/approval-request.ts'
export { accountCodeOf, type RelayerOptions, sponsoredContractOf } from './relay/options.ts'
export { type ReclaimedChannel, type ReclaimOptions, reclaimChannels } from './relay/reclaim.ts'
export { createServer, type Server, type ServerOptions } from './server.ts'
export { forgetChain } from './store/forget-chain.ts'
export { checkDatabase } from './store/open.ts'
export type { WebhookOptions } from './webhooks/deliver.ts'
export type { X402Options } from './x402/options.ts'
