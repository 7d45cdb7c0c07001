export {
  type Agent,
  type AgentOptions,
  callOnce,
  connectAgent,
  getGrants,
  mcpServerFactory,
  requestPairing,
  sendAssembled,
  signAssembled,
  waitForPairing,
} from '@starlatch/agent'
