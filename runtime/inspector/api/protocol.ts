// What the server answers and the page asks. Both ship together, so none of this is public.

import type { EventType } from "../../api/rules.js";
import type { Stats, TraceEntry } from "../../api/observing.js";
import type { Program } from "../../graph/program.js";

/** Each request is a GET of `/api/NAME`. A rule is given by its position in `Program.rules`. */
export interface Api {
  overview(query: object): Overview;
  status(query: { since?: number }): Status;
  rows(query: RowsQuery): Rows;
  why(query: { table: string; row: number; field: string }): Why;
  cascades(query: CascadesQuery): Cascades;
  /** The cascade that holds an entry of the trace. Without `offset`, the page of it that has the entry. */
  cascade(query: { entry: number; offset?: number }): Cascade;
  source(query: { rule: number }): Source;
}

export const ROWS_PER_PAGE = 50;
export const MAX_MATCHES = 1000;
export const CASCADES_PER_PAGE = 50;
export const NODES_PER_PAGE = 200;

export interface Overview {
  readonly title: string;
  readonly program: Program;
}

export interface Status {
  readonly time: number;
  readonly isClosed: boolean;
  /** In the order of `Program.tables`. */
  readonly sizes: readonly number[];
  /** Its rules, and `subscribed`, are in the order of `Program.rules`. */
  readonly stats: Stats;
  readonly subscribed: readonly boolean[];
  /** The id that the next entry of the trace will get. */
  readonly next: number;
  /** Each rule that ran from the entry `since` on, once for each rule that fired it. */
  readonly fired: readonly { readonly rule: number; readonly by?: number }[];
}

export interface RowReference {
  readonly kind: "row";
  readonly table: string;
  readonly id: number;
  /** The start of its first string field. */
  readonly label?: string;
  readonly isRemoved: boolean;
}

/** Numbers travel as text, since JSON has no NaN and no 64-bit integers. A long text is cut. */
export type Value =
  | { readonly kind: "string" | "number" | "bool" | "null" | "array"; readonly text: string }
  | { readonly kind: "rows"; readonly size: number }
  | RowReference;

/** All rows of `table`; or one `row`; or those that the row reaches by `link`; or those that match `search`. */
export interface RowsQuery {
  table: string;
  row?: number;
  link?: string;
  search?: string;
  offset?: number;
}

export interface Rows {
  readonly table: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly rows: readonly { readonly id: number; readonly values: readonly Value[] }[];
  readonly offset: number;
  readonly total: number;
}

export interface Write {
  readonly row: RowReference;
  readonly field?: string;
  readonly old?: Value;
  readonly value?: Value;
}

export interface Why {
  readonly value: Value;
  /** The entry of the trace that made the value. */
  readonly entry?: number;
  /** Newest first. Of a long chain, `omitted` causes are left out before the last. */
  readonly causes: readonly (Write & { readonly rule?: number; readonly truncated?: true })[];
  readonly omitted: number;
}

/** An entry of the trace. A `lost` one has dropped out of it, and is known only as the cause of others. */
export interface CascadeNode {
  readonly id: number;
  readonly depth: number;
  readonly origin: "rule" | "application" | "clock" | "lost";
  readonly rule?: number;
  readonly anchor?: RowReference;
  readonly outcome: TraceEntry["outcome"];
  readonly error?: string;
  readonly time?: number;
  readonly duration: number;
  /** One that a formula or a `before_commit` rule made has that `rule`. */
  readonly writes: readonly (Write & { readonly event: EventType; readonly rule?: number })[];
  readonly omitted: number;
}

export interface CascadesQuery {
  /** Only cascades whose first entry is older than this one. */
  before?: number;
  only?: "fired" | "failed";
  rule?: number;
}

export interface Cascades {
  /** Newest first. */
  readonly cascades: readonly {
    readonly root: CascadeNode;
    readonly firings: number;
    readonly failures: number;
  }[];
  readonly hasOlder: boolean;
}

export interface Cascade {
  readonly root: number;
  readonly firings: number;
  /** Depth first. */
  readonly nodes: readonly CascadeNode[];
  readonly offset: number;
  readonly total: number;
}

export interface Source {
  readonly text: string;
  /** The line that `text` starts at. Absent if the file was not found, so that this is the compiled code. */
  readonly line?: number;
}
