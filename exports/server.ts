export {
  type Claims,
  createServer,
  createWebAuth,
  type GuardOptions,
  type Logger,
  type RelayerOptions,
  type Server,
  type ServerOptions,
  verifyAuditLog,
  type WebAuth,
  type WebAuthOptions,
  type WebhookOptions,
} from '@starlatch/server'
