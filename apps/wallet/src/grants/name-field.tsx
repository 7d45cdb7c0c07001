import { MAX_RULE_NAME_BYTES, storedName } from '@starlatch/core'
import { Field } from '../ui/controls.tsx'

function faultOf(name: string): string | undefined {
  const { bytes } = storedName(name)
  if (bytes <= MAX_RULE_NAME_BYTES) return undefined
  return `This name is too long: it takes ${bytes} bytes, and ${MAX_RULE_NAME_BYTES} fit.`
}

/** A rule's name. The account counts its bytes, so how many letters fit depends on the script. */
export const NameField = ({ value, onChange }: { value: string; onChange(name: string): void }) => (
  <Field
    label="Name"
    hint="Keep it short: accents, other alphabets and emoji take more room. Everyone can read it on the chain."
    fault={faultOf(value)}
    value={value}
    onChange={onChange}
  />
)
