export {
  type Agent,
  type AgentOptions,
  callOnce,
  connectAgent,
  getGrants,
  type McpOptions,
  mcpServerFactory,
  type Outcome,
  requestPairing,
  sendAssembled,
  signAssembled,
  waitForPairing,
} from '@starlatch/agent'
