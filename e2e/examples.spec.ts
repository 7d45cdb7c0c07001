// The example's browser test runs as one of ours, so that it cannot go stale.
import '../examples/test-suite/dapp.spec.js'
