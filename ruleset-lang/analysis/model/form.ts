// The plan of a `derive`, `check` or `when`: its parts, and all that its expression reads.

import type { Field, Link, Table } from "../../schema/schema.js";
import type { Range } from "../../syntax/tree.js";
import type { Aggregate, Row } from "./plan.js";

export interface FormPlan {
  /** The formula or the condition. */
  readonly expression: Range;
  /** The message of a `check`, or the value after `for:` in a `when`. */
  readonly option?: Range | undefined;
  /** The body of a `when`, and its `else`. */
  readonly blocks: readonly Range[];
  /** From the anchor. */
  readonly inputs: readonly InputPath[];
  /** The aggregates whose values the runtime keeps up to date, inner ones first. The others are loops. */
  readonly running: readonly RunningPlan[];
}

/** A step over a link, or to all rows of a table. */
export type InputStep = Link | Table;

/** Something that an expression reads: the rows that the steps reach, or a field of theirs. */
export interface InputPath {
  readonly steps: readonly InputStep[];
  readonly field?: Field | undefined;
}

export interface RunningPlan {
  readonly aggregate: Aggregate;
  /** The row that decides the value, if any does. Anchors that lead to the same owner share its value. */
  readonly owner: Row | undefined;
  /** The rows that are reached from the owner, each after the one that its step starts at. */
  readonly rows: readonly Row[];
  /** What the argument reads, from the owner (`undefined` if there is none) or one of `rows`. */
  readonly inputs: readonly (InputPath & { readonly from: Row | undefined })[];
  /** Set if the argument is nothing but this field of the last of `rows`. */
  readonly field: Field | undefined;
  /** Those of the owner and `rows` that the argument needs a variable for. */
  readonly used: ReadonlySet<Row>;
}

export function isScanStep(step: InputStep): step is Table {
  return "fields" in step;
}
