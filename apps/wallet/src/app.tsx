import type { Account } from '@starlatch/client'
import { useAccount } from '@starlatch/react'
import type { Login } from '@starlatch/webauth'
import { useState } from 'react'
import { useRoute } from './route.ts'
import { ActivityScreen } from './screens/activity.tsx'
import { Agents } from './screens/agents.tsx'
import { Approval } from './screens/approval.tsx'
import { ChangeGrant, NewGrant } from './screens/grant.tsx'
import { Home } from './screens/home.tsx'
import { Pairing } from './screens/pairing.tsx'
import { Security } from './screens/security.tsx'
import { Welcome } from './screens/welcome.tsx'
import { Loading } from './ui/states.tsx'

const TABS = [
  ['/', 'Wallet'],
  ['/agents', 'Agents'],
  ['/activity', 'Activity'],
  ['/security', 'Security'],
] as const

/** The routes of the links that agents make. */
const AGENTS_LINK = /^\/(pair|approve)/

function Screen({ account, route }: { account: Account; route: string }) {
  const [login, setLogin] = useState<Login>()
  const changed = /^\/agents\/(\d+)$/.exec(route)?.[1]
  if (route.startsWith('/pair')) return <Pairing key={route} account={account} link={`#${route}`} />
  if (route.startsWith('/approve'))
    return <Approval key={route} account={account} link={`#${route}`} />
  if (changed) return <ChangeGrant key={changed} account={account} ruleId={Number(changed)} />
  if (route === '/agents/new') return <NewGrant account={account} />
  if (route === '/agents') return <Agents account={account} />
  if (route === '/activity')
    return <ActivityScreen account={account} login={login} onLogin={setLogin} />
  if (route === '/security') return <Security account={account} login={login} onLogin={setLogin} />
  return <Home account={account} />
}

export function App() {
  const { account, status, disconnect } = useAccount()
  const route = useRoute()
  const tab = `/${route.split('/')[1]}`.replace(AGENTS_LINK, '/agents')
  return (
    <>
      <header>
        <span className="brand">
          <img src="/icon.svg" alt="" width="28" height="28" /> Starlatch
        </span>
        {account && (
          <>
            <nav aria-label="Sections">
              {TABS.map(([path, name]) => (
                <a key={path} href={`#${path}`} aria-current={tab === path ? 'page' : undefined}>
                  {name}
                </a>
              ))}
            </nav>
            <button type="button" className="quiet" onClick={disconnect}>
              Lock
            </button>
          </>
        )}
      </header>
      <main className={account ? undefined : 'narrow'}>
        {status === 'restoring' && <Loading what="your account" />}
        {status === 'disconnected' && <Welcome hasRequest={AGENTS_LINK.test(route)} />}
        {account && <Screen key={account.address} account={account} route={route} />}
      </main>
    </>
  )
}
