import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { PAGES, proseOf, ROOT, read } from './pages.ts'

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  )

test.each(PAGES)('the relative links of %s lead somewhere', (page) => {
  const links = [...proseOf(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"]+)/g)].map(
    ([, link]) => link,
  )
  const broken = links.filter((link) => {
    const [path, anchor] = link.split('#')
    const target = path ? join(dirname(page), path) : page
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
  })
  expect(broken).toEqual([])
})

test('the README links to every page', () => {
  const unlisted = PAGES.filter((page) => !read('README.md').includes(`](${page})`))
  expect(unlisted).toEqual(['README.md'])
})

test('the files that the architecture page names exist', () => {
  const paths = read('docs/architecture.md').match(
    /(?<=`)(?:packages|contracts|apps|tests|scripts)\/[\w./-]+(?=`)/g,
  )
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([])
})
