#!/usr/bin/env node
// Nothing is imported before the check, so that an old Node gets a sentence and not a stack trace.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (major < 24 && !(major === 22 && minor >= 18)) {
  console.error(
    `Starlatch needs Node 24 or later, or a Node 22 from 22.18 on, and this is ${process.versions.node}. ` +
      'Get it from https://nodejs.org, or run "nvm install 24".',
  )
  process.exit(1)
}

const { main } = await import('./main.ts')
await main(process.argv)
