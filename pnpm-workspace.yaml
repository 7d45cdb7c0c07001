packages:
  - contracts
  - packages/*
  - apps/*
  - e2e
