// Lays out the crates' licences as one page, with each distinct text once.
import { existsSync, readFileSync } from 'node:fs'

const INTRODUCTION = `# Third-party licences

Starlatch's Wasm files are built from the Rust crates below, and from Rust's standard library
(MIT OR Apache-2.0, copyright the Rust Project Contributors). The lists include some optional
dependencies that leave no code in the files. "LICENSE" marks a crate that comes without a licence
file and is used under Apache-2.0, whose text is in this package's \`LICENSE\`.

The licences of the npm packages in the built wallet are in
\`apps/wallet/dist/THIRD-PARTY-LICENSES.md\`.

\`npm run licenses\` writes this page from the Cargo lockfiles.`

const offersApache = (license) =>
  !/ AND /.test(license ?? '') && Boolean(license?.split(/ OR |\//).includes('Apache-2.0'))

/** Some crates leave their licence in their repository. `texts/` has those that are not Apache-2.0. */
function textsOf({ name, license, texts }) {
  if (texts.length > 0 || offersApache(license)) return texts
  const kept = new URL(`texts/${name}.txt`, import.meta.url)
  if (existsSync(kept)) return [readFileSync(kept, 'utf8')]
  throw new Error(
    `The crate ${name} (${license}) has no licence file. Put its text in scripts/licenses/texts/${name}.txt.`,
  )
}

/** `groups` maps each heading to its crates. */
export function notices(groups) {
  const texts = new Map()
  function numberOf(text) {
    const words = text.trim().split(/\s+/).join(' ')
    if (!texts.has(words))
      texts.set(words, { number: texts.size + 1, text: text.replace(/[ \t\r]+$/gm, '').trim() })
    return texts.get(words).number
  }
  const label = ({ name, version }) => `${name} ${version}`
  const tables = Object.entries(groups).map(([heading, crates]) => {
    const rows = crates
      .toSorted((a, b) => (label(a) < label(b) ? -1 : 1))
      .map((crate) => {
        const links = textsOf(crate)
          .map(numberOf)
          .map((number) => `[${number}](#text-${number})`)
        return `| ${label(crate)} | ${crate.license ?? 'see its text'} | ${links.join(', ') || 'LICENSE'} |`
      })
    return [`## ${heading}`, '', '| Crate | Licence | Texts |', '|---|---|---|', ...rows].join('\n')
  })
  const sections = [...texts.values()].map(
    ({ number, text }) => `### Text ${number}\n\n\`\`\`\`text\n${text}\n\`\`\`\``,
  )
  return `${[INTRODUCTION, ...tables, '## Texts', ...sections].join('\n\n')}\n`
}
