packages:
  - contracts
  - packages/*
  - apps/*
  - e2e
ignoreWorkspaceCycles: true
permissions:
  tsdown:
    skills: false
