packages:
  - contracts
  - packages/*
  - apps/*
ignoreWorkspaceCycles: true
permissions:
  tsdown:
    skills: false
# A native add-on, which only the PKCS#11 tests need: scripts/setup/pkcs11.mjs builds it for them.
# pnpm installs it as the optional peer that it is. As a devDependency, npm would compile it in
# every install from git.
allowBuilds:
  pkcs11js: false
