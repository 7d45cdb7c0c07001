/** Runs `stop` once, on Ctrl-C, on SIGTERM, or when the `npm start` that began us is killed. */
export function onShutdown(stop: () => Promise<void>): void {
  const asked = new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, resolve)
  })
  void asked.then(stop).then(() => process.exit(0))
}

/** For a command that has done its work. An operator's module may hold a connection, which would keep the process alive. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), 1000).unref()
}
