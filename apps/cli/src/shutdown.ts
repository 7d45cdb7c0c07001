/** Runs `stop` once, on Ctrl-C, on SIGTERM, or when the `npm start` that began us is killed. */
export function onShutdown(stop: () => Promise<void>): void {
  const asked = new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, resolve)
  })
  void asked.then(stop).then(() => process.exit(0))
}
