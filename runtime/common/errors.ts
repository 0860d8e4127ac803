/** Why an operation was refused. A code never changes its meaning. */
export type ErrorCode =
  | "ambiguous_database"
  | "async_transaction"
  | "child_already_referenced"
  | "commit_required"
  | "database_closed"
  | "invalid_argument"
  | "invalid_child_reference"
  | "invalid_object_id"
  | "invalid_object_type"
  | "invalid_option"
  | "invalid_value"
  | "migration_needed"
  | "no_open_transaction"
  | "object_still_referenced"
  | "read_only"
  | "ruleset_not_found"
  | "runaway_rules"
  | "schema_mismatch"
  | "single_cardinality_violation"
  | "store_corrupt"
  | "store_failed"
  | "store_locked"
  | "store_not_found"
  | "store_too_new"
  | "transaction_in_progress"
  | "transaction_rolled_back"
  | "transaction_update_conflict"
  | "unique_constraint_violation"
  | "would_deadlock";

/** Every error that Rulewright throws. Match on `code`; the message is for people. */
export class RulewrightError extends Error {
  override readonly name: string = "RulewrightError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
