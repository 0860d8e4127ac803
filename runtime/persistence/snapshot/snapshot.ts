// A whole database as plain data: what drivers read and write, and what migrations and tools work on.

import type { EventType, Trigger } from "../../api/rules.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Value } from "../../tables/values.js";
import { bisect } from "../../util/bisect.js";
import type { Metadata } from "./metadata.js";

export interface Snapshot extends Metadata {
  readonly schema: SchemaDefinition;
  readonly nextId: number;
  readonly nextStamp: number;
  /** In the order of `schema.tables`. */
  readonly tables: readonly TableSnapshot[];
  /** In the order of `schema.relationships`. */
  readonly links: readonly LinkSnapshot[];
  /** Oldest first. */
  readonly firings: readonly PendingFiring[];
}

/** A table, column by column. Each column has a value for each of `ids`. */
export interface TableSnapshot {
  /** Rising. */
  readonly ids: number[];
  /** In the order of the table's fields. Arrays among the values are frozen. */
  readonly fields: Value[][];
  /** The hidden columns of `Table.ruleState`, by their keys. */
  readonly ruleStates: Map<string, number[]>;
  /** By field: the highest number that an `identity` has given or seen. */
  readonly identities: Map<string, bigint>;
}

/** Two more columns of the child table. Both hold 0 for a row without a parent. */
export interface LinkSnapshot {
  /** Row ids. */
  readonly parents: number[];
  /** They put each parent's children in order. */
  readonly stamps: number[];
}

export type FieldValues = Readonly<Record<string, Value>>;

/** A firing that was queued and has not run. */
export interface PendingFiring {
  readonly ruleset: string;
  readonly rule: string;
  /** From here to `table`, the rest of the rule's `RuleIdentity`. */
  readonly fingerprint?: string | undefined;
  readonly peers?: number | undefined;
  readonly trigger: Trigger;
  readonly watched: readonly string[];
  readonly table: string;
  readonly row: number;
  readonly event: EventType;
  readonly old?: FieldValues | undefined;
  /** The to-one links of `old`. Absent if its table has none, or the first release stored the firing. */
  readonly oldLinks?: readonly FormerLink[] | undefined;
  /** The anchor of `on_delete`, which no table holds any more. */
  readonly removed?: { readonly fields: FieldValues; readonly links: readonly FormerLink[] } | undefined;
}

/** Where a to-one link of a changed or removed row led. */
export interface FormerLink {
  /** A position in `schema.relationships`. */
  readonly relationship: number;
  /** Whether that row was the parent. */
  readonly isParent: boolean;
  readonly row: number;
}

export const NO_SCHEMA: SchemaDefinition = { tables: [], relationships: [], indexes: [] };

export function emptySnapshot(schema: SchemaDefinition): Snapshot {
  return {
    schema,
    nextId: 1,
    nextStamp: 1,
    tables: schema.tables.map(({ fields }) => ({
      ids: [],
      fields: fields.map(() => []),
      ruleStates: new Map(),
      identities: new Map(),
    })),
    links: schema.relationships.map(() => ({ parents: [], stamps: [] })),
    firings: [],
  };
}

export function tableNumber(schema: SchemaDefinition, name: string): number {
  return schema.tables.findIndex((table) => table.name === name);
}

/** The positions of the relationships in which a table is the child. */
export function childEnds(schema: SchemaDefinition, table: string): number[] {
  return schema.relationships.flatMap(({ child }, i) => (child.table === table ? [i] : []));
}

/** Where `id` stands among rising `ids`, or -1. `guess` is tried first. */
export function positionOf(ids: ArrayLike<number>, id: number, guess = 0): number {
  return guess < ids.length && ids[guess] === id ? guess : search(ids, id);
}

function search(ids: ArrayLike<number>, id: number): number {
  const position = bisect(ids.length, (i) => ids[i] >= id);
  return position < ids.length && ids[position] === id ? position : -1;
}

/** The positions of the children that have a parent, in the order they were linked. */
export function inLinkOrder({ parents, stamps }: LinkSnapshot): Int32Array {
  const all = new Int32Array(parents.length);
  let [count, isSorted] = [0, true];
  for (let at = 0; at < parents.length; at++) {
    if (parents[at] === 0) continue;
    if (count > 0 && stamps[all[count - 1]] > stamps[at]) isSorted = false;
    all[count++] = at;
  }
  const linked = all.subarray(0, count);
  return isSorted ? linked : linked.sort((a, b) => stamps[a] - stamps[b]);
}
