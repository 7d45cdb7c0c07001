import { createClient } from '@starlatch/client'
import { createRoot } from 'react-dom/client'
import { App } from './app.tsx'

const client = await createClient({ url: location.origin })
createRoot(document.getElementById('root') as HTMLElement).render(<App client={client} />)
