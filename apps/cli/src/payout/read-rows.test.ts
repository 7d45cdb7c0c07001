import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempFolder, testKey } from '#support'
import { readRows } from './read-rows.ts'

const A = testKey().publicKey
const B = testKey().publicKey
const CLEAN = `to,amount,token\n${A},1.5,XLM\n${B},20,USDC\n`
const semicolons = CLEAN.replaceAll(',', ';')

function read(content) {
  const path = join(tempFolder(), 'pay.csv')
  writeFileSync(path, content)
  return readRows(path)
}

test.each([
  ['as it is', CLEAN],
  ['with a BOM and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with CR alone', CLEAN.replaceAll('\n', '\r')],
  ['as UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['with semicolons and a decimal comma', semicolons.replace('1.5', '1,5')],
  ['with a sep= line', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
  ['with quotes and spaces', CLEAN.replace(/[^,\n]+/g, ' "$& " ')],
  ['with empty rows and columns', `\n,,,\n${CLEAN.replaceAll('\n', ',\n , ,,\n')}`],
  ['under a title', `Payroll, May;;\n${semicolons}`],
  ['without a header', `${A.toLowerCase()};1.5;XLM\n${B};20;USDC`],
  ['with other headings', `Asset,AMOUNT,Wallet Address\nXLM,1.5,${A}\nUSDC,20,${B}`],
  ['with an empty memo column', `memo\tto\tamount\ttoken\n\t${A}\t1.5\tXLM\n\t${B}\t20\tUSDC`],
])('a file is read the same %s', async (_, content) => {
  expect(await read(content)).toMatchObject([
    { to: A, amount: '1.5', token: 'XLM' },
    { to: B, amount: '20', token: 'USDC' },
  ])
})

test("a name is kept, also in Windows' code page, and lines count as in an editor", async () => {
  const content = Buffer.from(`name,to,amount\r\n\r\n"Díaz, José",${A},1.125\r\n`, 'latin1')
  expect(await read(content)).toEqual([
    { line: 3, to: A, amount: '1.125', token: '', name: 'Díaz, José' },
  ])
})

test.each([
  [`to,amount\n${A},1,000`, /^Line 2: "1,000" could be one amount or two cells/],
  [`to,amount,name\n${A},1,000`, /^Line 2: "1,000" could be one amount or two cells/],
  [`to;amount\n${A};1,000`, /^Line 2: "1,000" could have thousands .* Write 1000 or 1.0000/],
  [`to;amount\n${A};1.250`, /^Line 2: "1.250" could have thousands/],
  [`${A},1E+3`, /^Line 1: "1E\+3" has an exponent/],
  [`to,amount\n${A},`, /^Line 2: The amount is missing/],
  [`to,amount,memo\n${A},1,\n${B},1,hi`, /^Line 3: The column "memo" .* M… address/],
  [`to,amount,paid\n${A},1,yes`, /^Line 2: The column "paid" would be ignored/],
  [`${A},1,XLM,rent`, /^Line 1: Cell 4, "rent", is in no named column/],
  [`recipient,address,amount\nAl,${A},1`, /^Line 1: The columns "recipient" and "address"/],
  [`to,price\n${A},1`, /^Line 1: The header has no column "amount"/],
  [`bob,5\n${CLEAN}`, /^Line 1: Only a title/],
  [`${CLEAN}Total,21.5`, /^Line 4: The recipient must be/],
  [`to,amount,name\n${A},1,"Al\n${B},2,Bo"`, /^Line 2: Its quotes do not pair up/],
  [`${A.slice(1)},1\n${B},2\n${B}X,3`, /^Line 1: .*\nLine 3: .*\nNothing was paid\.$/],
  ['to,amount\n', /has no payments/],
  ['PK\x03\x04rest', /is a workbook/],
  [`${A},1\n`.repeat(101), /more than 100 rows/],
  [`${A},1${' '.repeat(2000)}`, /^Line 1 has more than 2000 characters/],
])('case %# is refused with its cause', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message)
})

test('between semicolons, 1.250 is read once another amount shows what a point means', async () => {
  expect(await read(`${A};1.250\n${B};2.5`)).toMatchObject([{ amount: '1.250' }, { amount: '2.5' }])
  await expect(read(`${A};1.250\n${B};2,5`)).rejects.toThrow(/^Line 1: .*thousands/)
})

test('a secret key in a cell is not repeated', async () => {
  const { secret } = testKey()
  const { message } = await read(`${secret},1\n${A},1,XLM,${secret}`).catch((error) => error)
  expect(message).toMatch(/^Line 1: .*secret key.*\nLine 2: .*secret key/)
  expect(message).not.toContain(secret)
})
