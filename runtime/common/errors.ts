/** Why an operation was refused. A code never changes its meaning. */
export type ErrorCode =
  | "ambiguous_database"
  | "async_transaction"
  | "check_failed"
  | "child_already_referenced"
  | "commit_required"
  | "database_closed"
  | "formula_cycle"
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
  | "ruleset_required"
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

/** A row for which a `check` does not hold. */
export interface Violation {
  readonly ruleset: string;
  readonly rule: string;
  readonly table: string;
  readonly rowId: number;
  readonly message: string;
}

/** One thing that is wrong with the data given to a table's `input`. */
export interface Issue {
  readonly message: string;
  /** The key, and then any position in an array. It is empty if the issue concerns the data as a whole. */
  readonly path: readonly (string | number)[];
}

/** Every error that Rulewright throws. Match on `code`; the message is for people. */
export class RulewrightError extends Error {
  override readonly name: string = "RulewrightError";
  readonly code: ErrorCode;
  /** For `check_failed`: every check and row that failed. */
  declare readonly violations?: readonly Violation[];
  /** For `invalid_value` from `input.parse`: every problem. */
  declare readonly issues?: readonly Issue[];

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
