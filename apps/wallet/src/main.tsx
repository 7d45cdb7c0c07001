import { createClient } from '@starlatch/client'
import { StarlatchProvider } from '@starlatch/react'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { App } from './app.tsx'
import { FriendbotContext, findFriendbot } from './friendbot.ts'
import { askToApprove, ReviewDialog } from './review.tsx'
import { SendingNotice, watchingSends } from './sending.tsx'
import { Problem } from './ui/states.tsx'

const root = createRoot(document.getElementById('root') as HTMLElement)

async function start() {
  try {
    const client = watchingSends(await createClient({ url: location.origin }))
    root.render(
      <StrictMode>
        <FriendbotContext value={await findFriendbot(client)}>
          <StarlatchProvider client={client} review={askToApprove}>
            <App />
            <SendingNotice />
            <ReviewDialog />
          </StarlatchProvider>
        </FriendbotContext>
      </StrictMode>,
    )
  } catch (error) {
    root.render(
      <main className="narrow">
        <h1>The wallet cannot reach its network</h1>
        <Problem error={error as Error} retry={start} />
      </main>,
    )
  }
}

await start()
