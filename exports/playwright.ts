export {
  expect,
  type PasskeyDevice,
  type StarlatchFixtures,
  test,
} from '@starlatch/testing/playwright'
