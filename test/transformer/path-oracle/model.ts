// Random schemas and rules as data. Nothing in this folder shares code with the compiler's analysis.

/** One direction of a relationship. Tables are `t0`, `t1` and so on. */
export interface Link {
  /** Absent for the way back over a one-way relationship. */
  name?: string;
  from: string;
  to: string;
  many: boolean;
  /** Whether it leads from the parent to its children. */
  down: boolean;
  inverse: Link;
}

export interface Model {
  tables: string[];
  links: Link[];
  /** A table with exactly one row, and the step to it from each other table. */
  singleton?: { table: string; steps: Link[] };
}

export interface Step {
  table: string;
  tag?: string;
  /** The link that it chooses: written as `->link` if `short`, else as `.link->table`. */
  via?: Link;
  short?: boolean;
}

export interface Path {
  scan?: boolean;
  /** The tag that it starts from. With no steps it is just that row. */
  start?: string;
  steps: Step[];
  /** Leaves out the first table, where the link after it can stand bare. */
  bareLink?: boolean;
  /** Ends in `.link`, which a `for` head and `count` allow. */
  dotted?: boolean;
  /** Is followed by `?.`. Its field then counts as 9 if there is no row. */
  optional?: boolean;
}

export type Expression =
  | { kind: "number"; value: number }
  | { kind: "field"; path: Path; field: string }
  | { kind: "bare"; field: string }
  | { kind: "+" | "<" | "===" | "&&"; left: Expression; right: Expression }
  | { kind: "count"; path: Path }
  | { kind: "sum" | "min" | "max" | "collect" | "some" | "every"; argument: Expression }
  /** The `id` of the row that it gives, or 9. */
  | { kind: "min_by" | "max_by"; key: Expression };

export interface Ordering {
  keys: { value: Expression; direction?: "asc" | "desc" }[];
  limit?: Expression;
}

interface Branching {
  label?: string;
  body: Statement[];
  nomatch?: Statement[];
}

export type Statement =
  | { kind: "log"; id: number; values: Expression[] }
  | { kind: "const" | "while" | "of"; value: Expression }
  | { kind: "write"; target: Expression; operator: "=" | "+="; value: Expression }
  | { kind: "insert"; table: string; key: number }
  | { kind: "remove"; path: Path }
  | { kind: "move"; child: string; link: Link; parent?: string }
  | ({ kind: "if"; test: Expression; otherwise?: Statement[] } & Branching)
  | ({ kind: "for"; path: Path; ordering?: Ordering } & Branching)
  | { kind: "switch"; value: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: "break" | "continue"; label?: string; every: number };

export interface Rule {
  anchor: string;
  tag?: string;
  body: Statement[];
}

/** Every table has `id` and `k`. This field is its alone, so it can stand bare. */
export const ownField = (table: string) => `v${table.slice(1)}`;

export function blocksOf(statement: Statement): Statement[][] {
  const { body, otherwise, nomatch } = statement as { [block: string]: unknown };
  return [body, otherwise, nomatch].filter((block) => Array.isArray(block));
}
