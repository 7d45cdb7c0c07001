packages:
  - contracts
  - packages/*
  - apps/*
ignoreWorkspaceCycles: true
permissions:
  tsdown:
    skills: false
