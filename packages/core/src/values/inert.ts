// Anyone can write a rule's name, and a server chooses its tokens' names. These make such text do
// nothing where it is shown.

/** What a terminal obeys, what reorders or hides text, and what ends a line for some readers. */
export const ACTIVE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu

/** The whole text on one line, with each active character written as `\u{1b}` is. */
export const inertText = (text: string): string =>
  text.replace(ACTIVE, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`)

/**
 * Where a spreadsheet would see a formula begin. One that splits at `;` starts a cell there even
 * inside quotes, since the quote is not at the start of its cell. Some skip spaces and quotes, and
 * some take the full-width signs too.
 */
const BEFORE_FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g

/**
 * Text for a CSV field that is no formula, whether commas, semicolons or tabs separate the cells.
 * A line feed stays, since CSV can quote it, and what follows it is guarded as the start of a cell.
 */
export const inertCell = (text: string): string =>
  text
    .split('\n')
    .map((line) => inertText(line).replace(BEFORE_FORMULA, "$1'"))
    .join('\n')
