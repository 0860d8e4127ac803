import type { SchemaType, TableType } from "../rows/table-type.js";
import type { RuleIdentity } from "./identity.js";
import type { CommitLogic, RuleHost } from "./host.js";
import type { Timers } from "./timers.js";
import type { RuleContext, RuleInfo, Trigger } from "../api/rules.js";

export type Body = (anchor: object, context: RuleContext | undefined) => unknown;

/** What a body gives if its firing is no longer due, and so did nothing. */
export const SKIPPED = Symbol("skipped");

/** The implementation of `Rule`. */
export interface RuleType extends RuleInfo {
  readonly table: TableType;
  readonly trigger: Trigger;
  readonly body: Body;
  /** Only the stand-in for a rule of another process has it. See `identityOf`. */
  readonly identity?: RuleIdentity;
  /** An `on_time` rule brings them along. */
  readonly Timers?: typeof Timers;
  readonly beforeCommit?: true;
  /** A rule that has a part in commits brings the code for that along. */
  readonly Logic?: new (host: RuleHost) => CommitLogic;
}

/** Whether a rule runs within each transaction, so that every writer has to have it. It has no firings of its own. */
export function isBinding({ trigger, beforeCommit }: Pick<RuleType, "trigger" | "beforeCommit">): boolean {
  return beforeCommit === true || trigger === "derive" || trigger === "check";
}

/** The implementation of `Ruleset`. */
export class RulesetType {
  constructor(
    readonly name: string,
    readonly file: string,
    readonly schemas: readonly SchemaType[],
    readonly serialGroup: string | undefined,
    readonly rules: readonly RuleType[],
  ) {}
}
