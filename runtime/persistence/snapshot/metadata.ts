// What a store knows beside its schema, rows and firings. Both kinds of store, migrations, backups and exports
// keep all of it: they copy it with `metadataOf`, and never name its keys.

import type { RuleIdentity } from "../../rules/identity.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import { fitsFormat1 } from "./format-1.js";

export interface Metadata {
  /** The databases that DDL has declared. The schema shows only those that have tables. */
  readonly databases?: readonly string[] | undefined;
  /** The rulesets that a shared database queues firings for. A store on disk only passes them on. */
  readonly rulesets?: readonly RulesetHeader[] | undefined;
  /** Absent in format 1. A program adds it when it first opens the store for writing. */
  readonly history?: History | undefined;
}

export function metadataOf({ databases, rulesets, history }: Metadata): Metadata {
  return { databases, rulesets, history };
}

/** The newest format of a folder, a PostgreSQL database and an export. */
export const FORMAT = 2;

/** The first release would lose a history, and misread what comes with it. Without one, it may go on if it knows the schema. */
export function formatOf({ history, schema }: Metadata & { readonly schema: SchemaDefinition }): number {
  return history || !fitsFormat1(schema) ? FORMAT : 1;
}

export interface History {
  /** Each schema that the store has had, the present one included, in the order of their first use. */
  readonly schemas: readonly KnownSchema[];
  /** The entries of `migrate` that are used up: `drop t.field`, `rename t.old t.new` and `retire r`. */
  readonly usedEntries: readonly string[];
  /** The rulesets that every writer has to have, sorted by name. */
  readonly bindings?: readonly BindingRuleset[] | undefined;
  /** An id for each value that `bindings` has had, oldest first. */
  readonly knownBindings?: readonly string[] | undefined;
}

export interface BindingRuleset {
  readonly name: string;
  /** A hash of its formulas, checks and `before_commit` rules. */
  readonly version: string;
}

export interface KnownSchema {
  readonly id: string;
  /** Its names that have changed since, with what they are now. A field or link is spelled `table/member`. */
  readonly renamed: readonly (readonly [then: string, now: string])[];
}

/** What a process has to know of a ruleset to queue its firings without having it. */
export interface RulesetHeader {
  readonly name: string;
  readonly group?: string | undefined;
  readonly rules: readonly RuleHeader[];
  /** The version that is current, and all that have been subscribed, oldest first. Format 1 has neither. */
  readonly version?: string | undefined;
  readonly versions?: readonly string[] | undefined;
}

export interface RuleHeader extends RuleIdentity {
  readonly usesContext: boolean;
  /** The current version lacks the rule. A newer one, which no process runs now, added it. */
  readonly isFromNewer?: boolean | undefined;
}
