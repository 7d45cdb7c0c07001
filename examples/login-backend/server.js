// A backend that classic accounts and smart accounts can sign in to.
// Run `npm start` first, then: SIGNING_SECRET=S… node examples/login-backend/server.js
import express from 'express'
import { createWebAuth } from 'starlatch/server'

const {
  PORT = 8080,
  SIGNING_SECRET,
  STARLATCH_URL = 'http://localhost:4747',
  DATABASE = ':memory:',
} = process.env

// In production these three are fixed: your node, your network and its SEP-45 contract.
const { rpcUrl, networkPassphrase, contracts } = await (
  await fetch(`${STARLATCH_URL}/v1/config`)
).json()

const auth = await createWebAuth({
  url: `http://localhost:${PORT}`,
  signingKey: SIGNING_SECRET,
  database: DATABASE,
  rpc: rpcUrl,
  networkPassphrase,
  webAuthContract: contracts.webAuth,
})

const app = express().use(auth.router)

app.get('/orders', auth.guard(), (_request, response) => {
  response.json({ customer: response.locals.claims.sub, orders: [] })
})

// Only an owner may do this, and only while the key that signed in is still the account's.
app.post(
  '/close-account',
  auth.guard({ roles: ['admin'], checkChain: true }),
  (_request, response) => {
    response.json({ closed: response.locals.claims.sub })
  },
)

app.listen(PORT, '127.0.0.1', () =>
  console.log(JSON.stringify({ url: `http://localhost:${PORT}` })),
)
