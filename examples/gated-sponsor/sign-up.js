// The app's side of a sign-up. In a browser the signer would be a passkey.
// With server.js running: node examples/gated-sponsor/sign-up.js rose
import { createAccount, createClient, generateSecret } from 'starlatch'

const { APP_URL = 'http://localhost:8080' } = process.env

const session = { token: '' }
// It is asked for each request, so the client sends whatever token the app has by then.
const headers = () => ({ 'x-app-token': session.token })
const client = await createClient({ url: APP_URL, headers })

const response = await fetch(`${APP_URL}/sign-up`, {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ invite: process.argv[2] }),
})
if (response.ok) session.token = (await response.json()).token

try {
  const { address } = await createAccount(client, { signer: generateSecret() })
  console.log(`Created ${address}.`)
} catch (error) {
  console.log(`${error.code}: ${error.message}`)
  process.exitCode = 1
}
