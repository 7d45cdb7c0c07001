import { type ErrorCode, StarlatchError } from '../errors.ts'

/** Refuses data from a later release, before any of it is read under this release's meaning. */
export function assertNotNewer(
  version: unknown,
  reader: { readonly newest: number; readonly what: string; readonly code: ErrorCode },
): void {
  // A file's numbers may have been read as text.
  const found = typeof version === 'string' && /^\d{1,9}$/.test(version) ? Number(version) : version
  if (typeof found === 'number' && found > reader.newest) {
    throw new StarlatchError(
      reader.code,
      `${reader.what} is of format version ${found}, from a newer Starlatch. This one reads version ${reader.newest}. Upgrade Starlatch.`,
    )
  }
}
