import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { createTicker } from './ticker.ts'

let page: EventTarget & { hidden?: boolean }

beforeEach(() => {
  vi.useFakeTimers({ now: 0 })
  page = new EventTarget()
  vi.stubGlobal('document', page)
  vi.stubGlobal('addEventListener', (type, listener) => page.addEventListener(type, listener))
  vi.stubGlobal('removeEventListener', (type, listener) => page.removeEventListener(type, listener))
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

/** The seconds at which a new listener is called. */
function listenTo(ticker) {
  const seconds = []
  return { seconds, stop: ticker.subscribe(() => seconds.push(Date.now() / 1000)) }
}
const until = (second) => vi.advanceTimersByTime(second * 1000 - Date.now())

test('a page that is left alone reads ever less often, and all its queries together', () => {
  const ticker = createTicker(undefined)
  const first = listenTo(ticker)
  until(2)
  const second = listenTo(ticker)
  until(80)
  expect([first.seconds, second.seconds]).toEqual(Array(2).fill([5, 15, 35, 55, 75]))
})

test('a key or a click brings a read at once, but never two within five seconds', () => {
  const { seconds } = listenTo(createTicker(undefined))
  for (const [second, sign] of [
    [30, 'pointerdown'],
    [31, 'keydown'],
    [32, 'keydown'],
  ]) {
    until(second)
    page.dispatchEvent(new Event(sign))
  }
  until(50)
  expect(seconds).toEqual([5, 15, 30, 35, 45])
})

test('a hidden page does not read until it is shown', () => {
  const { seconds } = listenTo(createTicker(undefined))
  page.hidden = true
  until(600)
  page.hidden = false
  page.dispatchEvent(new Event('visibilitychange'))
  until(601)
  expect(seconds).toEqual([600])
})

test('`pollMs` is a steady pace, 0 is never, and the last query to leave stops it all', () => {
  const [steady, never] = [listenTo(createTicker(2000)), listenTo(createTicker(0))]
  until(9)
  steady.stop()
  page.dispatchEvent(new Event('focus'))
  expect([steady.seconds, never.seconds, vi.getTimerCount()]).toEqual([[2, 4, 6, 8], [], 0])
})
