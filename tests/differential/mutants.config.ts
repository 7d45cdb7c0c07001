// Runs the tests with one piece of the source replaced in memory. `mutants.ts` says which.
import { mergeConfig } from 'vitest/config'
import base from '../../vitest.config.ts'

const { file, from, to } = JSON.parse(process.env.MUTANT)

export default mergeConfig(base, {
  // Or one run's transformed source would be used by the next.
  test: { fsModuleCache: false },
  plugins: [
    {
      name: 'mutant',
      enforce: 'pre',
      transform: (code, id) => (id.endsWith(file) ? code.replace(from, to) : undefined),
    },
  ],
})
