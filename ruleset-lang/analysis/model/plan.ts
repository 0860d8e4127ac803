// The loop plan: every decision about a rule's body. Code generation only prints it.

import type { Field, Link, Table } from "../../schema/schema.js";
import type { Name, Range } from "../../syntax/tree.js";
import { isSingletonStep } from "./routes.js";

/** The anchor, or the current row of one step. Paths that share a loop have the same `Row`. */
export interface Row {
  readonly table: Table;
  /** Its tag, or else its table's name. */
  readonly name: string;
  /** The step that leads here. The anchor and a scan have none. */
  readonly step?: { readonly from: Row; readonly link: Link };
  readonly isScan: boolean;
  /**
   * A to-one step in front of `?.`, which skips nothing if it has no row. It is followed where it is written, so
   * it is among a construct's `rows` only if it has a tag.
   */
  readonly isOptional?: boolean;
  /** Whether anything reads it, so that it needs a name. */
  isUsed: boolean;
  seek?: Seek;
}

export function isMany(row: Row): boolean {
  return row.isScan || row.step?.link.many === true;
}

/** Whether the statement or value is skipped when this step has no row. */
export function skips(row: Row): boolean {
  return !row.isOptional && !isSureSingleton(row);
}

/** A singleton's row is always there, but the step to it may start from a row that is not. */
function isSureSingleton({ step }: Row): boolean {
  if (!step || !isSingletonStep(step.link)) return false;
  return !step.from.step || isMany(step.from) || isSureSingleton(step.from);
}

/** Lets a scan pass over the rows whose indexed `field` differs from the key. */
export interface Seek {
  readonly field: Field;
  /** Source text, and the fields that are read in between. */
  readonly key: readonly (string | FieldUse)[];
}

export interface FieldUse {
  readonly row: Row;
  readonly field: Field;
}

/** Which generated labels the jumps within a loop need. */
export interface Exits {
  breaks: boolean;
  continues: boolean;
}

/** A statement that runs once for each combination of `rows`. */
export interface Repeat extends Range {
  readonly kind: "repeat";
  readonly rows: readonly Row[];
  /** The paths that make it repeat. */
  readonly head: Range;
  /** It is all that its block holds, so its variables need no block of their own. */
  readonly isAlone?: boolean;
  readonly exits?: Exits;
  /** For `for (path)`: the text that the loops replace, and where the body starts. */
  readonly loop?: {
    readonly headEnd: number;
    readonly bodyStart: number;
    readonly isBlock: boolean;
    readonly ordering?: Ordering | undefined;
  };
  readonly nomatch?: { readonly after: number; readonly keyword: Range };
}

/** The clauses of a `for (path)` that finds all of its rows before it runs its body. */
export interface Ordering {
  readonly keys: readonly SortKey[];
  readonly limit: Range | undefined;
  readonly words: readonly Name[];
}

/** An expression that rows are ordered by. */
export interface SortKey extends Range {
  readonly isDescending: boolean;
  /** The values of the enum that it gives one of, in their order. */
  readonly order: readonly string[] | undefined;
}

/** An expression that is `undefined` unless each of its to-one `rows` is there. */
export interface Value extends Range {
  readonly kind: "value";
  readonly rows: readonly Row[];
  readonly expression: Range;
  /** Where the rows can be declared: above the statement, in a body for the arrow, or only in place. */
  readonly room: "statement" | "arrow" | "none";
  readonly isSequence: boolean;
  readonly suspends: Suspension;
}

/** A loop whose condition follows to-one `rows` afresh on each pass. */
export interface Condition extends Range {
  readonly kind: "condition";
  readonly rows: readonly Row[];
  readonly expression: Range;
}

/** What an expression needs of a function that is put round it. */
export interface Suspension {
  readonly awaits: boolean;
  readonly yields: boolean;
  readonly usesThis: boolean;
}

export const AGGREGATES = ["count", "sum", "min", "max", "avg", "some", "every", "collect"] as const;

export const ROW_AGGREGATES = ["min_by", "max_by"] as const;

export interface Aggregate extends Range {
  readonly kind: "aggregate";
  readonly name: (typeof AGGREGATES)[number] | (typeof ROW_AGGREGATES)[number];
  /** For `min_by` and `max_by`: which of `rows` it gives. */
  readonly choice?: { readonly row: Row; readonly key: SortKey } | undefined;
  readonly rows: readonly Row[];
  readonly argument: Range;
  /** `presence` is a path that `count` need not read, and `number` a numeric field that is never null. */
  readonly shape: "presence" | "number" | "condition" | "field" | "other";
  /**
   * Set if it ranges over the elements or rows of the argument's value. `filtered` ones have met a condition
   * already, so each counts whatever it is. With `maybe`, only the value can show whether it has any.
   */
  readonly elements?: "all" | "filtered" | "maybe" | undefined;
  readonly isBigInt: boolean;
  /** Set if the argument is a decimal, which is added up in whole units of its last place. */
  readonly places?: number | undefined;
  /** Set if the argument is an enum: its values, from the least. */
  readonly order?: readonly string[] | undefined;
  /**
   * Set if the container of its only step can answer it with no loop: a `count` of the rows, or a `sum` of this
   * field of theirs.
   */
  readonly whole?: { readonly field?: Field } | undefined;
  readonly suspends: Suspension;
  /** It starts a statement, and the one above has no semicolon. */
  readonly needsSemicolon: boolean;
}

/** A path, up to its row or the first name after that. */
export interface PathUse extends Range {
  readonly kind: "path";
  readonly row: Row;
  /** Where the steps end. With a bare field, that is where its name starts. */
  readonly stepsEnd: number;
  readonly member?: Name;
  /** Whether the member is read only if the row is there. */
  readonly isOptional?: boolean;
  /** `elements` takes `field[i] = v`, `link` gives a to-one link its methods, and `moved` means `$member`. */
  readonly view?: "elements" | "link" | "moved";
  /** Set if only an element or the length of an array field is read, so that nothing keeps the array. */
  readonly peek?: { readonly needsSemicolon: boolean } | undefined;
  /** The key to write out, in `{ price }`. */
  readonly shorthand?: string;
}

/** A table that is not navigated to: the `T` of `T.insert`, or a row or bare field under a type's `typeof`. */
export interface TableUse extends Range {
  readonly kind: "table";
  readonly table: Table;
  readonly as: "class" | "row" | "owner";
}

/** `holder.name.connect(...)` and its kin, where only the types know whether `holder` is a row. */
export interface LinkCall extends Range {
  readonly kind: "link call";
  readonly holderEnd: number;
  readonly name: Name;
}

/** A `break` or `continue` that must go to a generated label. */
export interface Jump extends Range {
  readonly kind: "jump";
  readonly keyword: "break" | "continue";
  readonly exits: Exits;
}

/** An ordinary loop that a `Jump` continues. */
export interface LoopLabel extends Range {
  readonly kind: "label";
  readonly exits: Exits;
}

/** Text that gives way to other text: a label that has moved, or dialect that was reported as wrong. */
export interface Replacement extends Range {
  readonly kind: "replacement";
  readonly text: string;
}

/** A read of a field or link that an earlier test has shown not to be null, where TypeScript cannot see that. */
export interface NotNull extends Range {
  readonly kind: "not null";
}

/** The `now` of `now()`. */
export interface Now extends Range {
  readonly kind: "now";
  /** Whether it stands in a body that has read the clock. The options of a form have none. */
  readonly isDeclared: boolean;
}

/** A path or call that was reported as wrong. */
export interface Mistake extends Range {
  readonly kind: "mistake";
  readonly shorthand?: string;
}

/**
 * `after_commit`, the parentheses of `insert(a: 1)`, the condition of a form, which has to give a boolean, or the
 * brace after which a body reads the clock.
 */
export interface Marker extends Range {
  readonly kind: "after commit" | "named arguments" | "truth" | "clock";
  readonly shorthand?: string;
}

export type Construct =
  | Repeat
  | Value
  | Condition
  | Aggregate
  | PathUse
  | TableUse
  | LinkCall
  | Jump
  | LoopLabel
  | Replacement
  | NotNull
  | Now
  | Mistake
  | Marker;

/** Of two constructs over the same text, the one that comes later here encloses the other. */
const ENCLOSING: readonly Construct["kind"][] = ["not null", "label", "value", "condition", "repeat"];

/** The order of the text, with a construct before those within it. */
export function inTextOrder(a: Construct, b: Construct): number {
  return a.start - b.start || b.end - a.end || ENCLOSING.indexOf(b.kind) - ENCLOSING.indexOf(a.kind);
}
