import type { AnyRow } from "../rows/types.js";

declare const brand: unique symbol;

/** A `ruleset` block, as its file exports it. */
export interface Ruleset {
  readonly name: string;
  readonly [brand]: "ruleset";
}

/** One compiled rule. */
export interface Rule {
  readonly [brand]: "rule";
}

export type EventType = "row_insert" | "row_update" | "row_delete" | "row_time";

export type Trigger =
  "on_insert" | "on_update" | "on_change" | "on_delete" | "on_time" | "derive" | "check" | "when";

/** The `rule_context` of a rule. */
export interface RuleContext<Old = Readonly<Record<string, unknown>> | undefined> {
  readonly ruleset_name: string;
  readonly rule_name: string;
  readonly event_type: EventType;
  readonly table_name: string;
  /** The table's `typeId`. */
  readonly gaia_type: number;
  /** The anchor's fields before the change that fired the rule; `undefined` for an insert. */
  readonly old: Old;
}

/** Where a rule was written. */
export interface RulePlace {
  readonly ruleset: string;
  readonly rule: string;
  readonly file: string;
  readonly line: number;
}

/** One run of a rule, for one row. */
export interface Firing extends RulePlace {
  readonly row: AnyRow;
}

export interface SubscribedRule extends RulePlace {
  readonly table: string;
  readonly trigger: Trigger;
  /** The fields and links that fire it. Empty if its header lists none. For `derive`, the derived field. */
  readonly fields: readonly string[];
  /** Set for a `before_commit` rule. */
  readonly beforeCommit?: true;
}

/** What the compiler says about a rule. */
export interface RuleInfo {
  readonly name: string;
  readonly line: number;
  /**
   * What a store knows a rule without a label by: a hash of its body, and then the names in it that a migration may
   * rename. The first release gave none.
   */
  readonly fingerprint?: string;
  /** The fields and links that fire it. Without this, every field does. */
  readonly fields?: readonly string[];
  /** Old values are gathered only for the rules that mention `rule_context`. */
  readonly usesContext?: boolean;
  /** What the body may do, for the inspector's graph: `table.field`, `table.link`, and then tables. */
  readonly reads?: readonly string[];
  readonly writes?: readonly string[];
  readonly inserts?: readonly string[];
  readonly removes?: readonly string[];
}
