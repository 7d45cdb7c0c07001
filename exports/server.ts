export {
  type Claims,
  createServer,
  createWebAuth,
  type GuardOptions,
  type Server,
  type ServerOptions,
  type WebAuth,
  type WebAuthOptions,
} from '@starlatch/server'
