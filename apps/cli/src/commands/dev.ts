import { startLocalnet } from '@starlatch/testing'
import { Command, InvalidArgumentError } from 'commander'
import { onShutdown } from '../shutdown.ts'
import { walletSite } from '../wallet-site.ts'

const DEFAULT_PORT = 4747

function parsePort(text: string): number {
  if (/^\s*\d{1,5}\s*$/.test(text) && Number(text) < 65_536) return Number(text)
  throw new InvalidArgumentError('A port is a number from 0 to 65535.')
}

interface DevOptions {
  port: number
  data?: string
  json?: boolean
  rateLimit: boolean
}

async function dev({ port, data, json, rateLimit }: DevOptions): Promise<void> {
  const running = await startLocalnet({
    port,
    data,
    fallback: walletSite(),
    server: { rateLimits: rateLimit && {} },
  })
  onShutdown(running.close)
  const { url, rpcUrl, friendbotUrl, networkPassphrase, homeDomain, contracts } = running
  console.log(
    json
      ? JSON.stringify({ url, rpcUrl, friendbotUrl, networkPassphrase, homeDomain, contracts })
      : [
          `Starlatch is running. Open ${url}`,
          '',
          `  RPC        ${rpcUrl}`,
          `  Friendbot  ${friendbotUrl}?addr=…`,
          `  Network    ${networkPassphrase}`,
          `  Data       ${data ?? 'lost on exit; keep it with --data DIR'}`,
        ].join('\n'),
  )
}

export const devCommand = (): Command =>
  new Command('dev')
    .description('Run a localnet, the server and the wallet on one loopback port')
    .option('--port <number>', 'the port, or 0 for any free one', parsePort, DEFAULT_PORT)
    .option('--data <folder>', 'keep the chain, the keys and the server state there')
    .option('--json', 'print one line of JSON when ready')
    .option('--no-rate-limit', 'turn off rate limits and sponsorship quotas, for load tests')
    .addHelpText('after', '\nExample:\n  starlatch dev --port 8000 --data .starlatch')
    .action(dev)
