// An app that pays the fees of its own users, and of nobody else.
// Run `npm start` first, then, with two funded keys:
//   SIGNING_SECRET=S… SPONSOR_SECRET=S… INVITES=rose,tulip node examples/gated-sponsor/server.js
import { randomBytes } from 'node:crypto'
import express from 'express'
import { createServer } from 'starlatch/server'

const {
  PORT = 8080,
  SIGNING_SECRET,
  SPONSOR_SECRET,
  INVITES = '',
  STARLATCH_URL = 'http://localhost:4747',
} = process.env

// These stand for your app's own users and sessions, which you keep in your database.
const invites = new Set(INVITES.split(',').filter(Boolean))
const usersByToken = new Map()
const accountsOfUsers = new Set()

function approve({ accounts, headers }) {
  // Once an account is a user's, its calls need no token. So its agents are paid for too.
  if (accounts.every((account) => accountsOfUsers.has(account))) return true
  // A user who is signed in gets one account. The first that they ask for is theirs.
  const user = usersByToken.get(headers['x-app-token'])
  if (!user || user.account || accounts.length > 1) return false
  user.account = accounts[0]
  accountsOfUsers.add(user.account)
  return true
}

// In production these three are fixed: your node, your network and your contracts file.
const { rpcUrl, networkPassphrase, contracts } = await (
  await fetch(`${STARLATCH_URL}/v1/config`)
).json()

const server = await createServer({
  url: `http://localhost:${PORT}`,
  signingKey: SIGNING_SECRET,
  database: ':memory:',
  rpc: rpcUrl,
  publicRpcUrl: rpcUrl,
  networkPassphrase,
  contracts,
  relayer: {
    sponsorKey: SPONSOR_SECRET,
    contracts: ['self', 'XLM'],
    newAccountsPerDay: 100,
    approve,
  },
})

const app = express().use(server.router)

app.post('/sign-up', express.json(), (request, response) => {
  if (!invites.delete(request.body?.invite))
    return response.status(403).json({ error: 'That invite is unknown, or used.' })
  const token = randomBytes(32).toString('base64url')
  usersByToken.set(token, { account: undefined })
  response.json({ token })
})

app.listen(PORT, '127.0.0.1', () =>
  console.log(JSON.stringify({ url: `http://localhost:${PORT}` })),
)
