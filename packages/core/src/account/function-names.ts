// The function names that the permissions policy treats specially. Its `calls.rs` has the same lists.

/** No grant can allow them. */
export const POLICY_FUNCTIONS = [
  'install',
  'enforce',
  'uninstall',
  'set_threshold',
  'set_signer_weight',
  'set_spending_limit',
  'set_permissions',
  'set_protected',
]

/** No grant can allow them, but for a `transfer` that it counts. */
export const MONEY_FUNCTIONS = [
  'transfer',
  'transfer_from',
  'approve',
  'approve_for_all',
  'burn',
  'burn_from',
  'clawback',
]

/** A grant must name them. */
export const POWERFUL_FUNCTIONS = [
  '__check_auth',
  'execute',
  'upgrade',
  'add_context_rule',
  'remove_context_rule',
  'update_context_rule_name',
  'update_context_rule_valid_until',
  'add_signer',
  'batch_add_signer',
  'remove_signer',
  'add_policy',
  'remove_policy',
  'mint',
  'set_admin',
  'set_authorized',
  'transfer_ownership',
  'transfer_admin_role',
  'grant_role',
  'revoke_role',
  'renounce_role',
  'set_role_admin',
  'renounce_admin',
  'renounce_ownership',
]

export const WEB_AUTH_FUNCTION = 'web_auth_verify'
