import type { SchemaType, TableType } from "../rows/table-type.js";
import type { RuleIdentity } from "./identity.js";
import type { Timers } from "./timers.js";
import type { RuleContext, RuleInfo, Trigger } from "../api/rules.js";

export type Body = (anchor: object, context: RuleContext | undefined) => unknown;

/** The implementation of `Rule`. */
export interface RuleType extends RuleInfo {
  readonly table: TableType;
  readonly trigger: Trigger;
  readonly body: Body;
  /** Only the stand-in for a rule of another process has it. See `identityOf`. */
  readonly identity?: RuleIdentity;
  /** An `on_time` rule brings them along. */
  readonly Timers?: typeof Timers;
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
