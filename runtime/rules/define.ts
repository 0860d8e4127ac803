// What a compiled ruleset is built from.

import type { Database } from "../api/database.js";
import { type SchemaType, tableTypes } from "../rows/table-type.js";
import type { AnyRow, Fields, RowClass, Schema } from "../rows/types.js";
import { requestEffect } from "./effects.js";
import { type RuleType, RulesetType } from "./rule.js";
import { Timers } from "./timers.js";
import type { Rule, RuleContext, RuleInfo, Ruleset } from "../api/rules.js";

export function ruleset(parts: {
  readonly name: string;
  readonly file: string;
  readonly schemas: readonly Schema[];
  readonly serialGroup?: string;
  readonly rules: readonly Rule[];
}): Ruleset {
  const schemas = parts.schemas as unknown as SchemaType[];
  const rules = parts.rules as unknown as RuleType[];
  return new RulesetType(parts.name, parts.file, schemas, parts.serialGroup, rules) as unknown as Ruleset;
}

type ToOneName<R> = { [Name in keyof R]: R[Name] extends AnyRow | null ? Name : never }[keyof R];

type Old<R> = Readonly<Fields<R> & Pick<R, ToOneName<R>>>;

interface Olds<R> {
  on_insert: undefined;
  on_update: Old<R>;
  on_change: Old<R> | undefined;
  on_delete: Old<R>;
  on_time: Old<R>;
}

type Define<T extends keyof Olds<unknown>> = <R>(
  Class: RowClass<R>,
  info: RuleInfo,
  body: (anchor: R, context: RuleContext<Olds<R>[T]>) => unknown,
) => Rule;

function definer<T extends keyof Olds<unknown>>(trigger: T, more?: Partial<RuleType>): Define<T> {
  return (Class, info, body) =>
    ({ ...info, ...more, table: tableTypes.get(Class), trigger, body }) as unknown as Rule;
}

export const onInsert: Define<"on_insert"> = definer("on_insert");
export const onUpdate: Define<"on_update"> = definer("on_update");
export const onChange: Define<"on_change"> = definer("on_change");
export const onDelete: Define<"on_delete"> = definer("on_delete");
export const onTime: Define<"on_time"> = /* @__PURE__ */ definer("on_time", { Timers });

/** Runs `effect` once the running rule's commit is stored, and not at all if the rule is rolled back. */
export function afterCommit(effect: (db: Database) => unknown): void {
  requestEffect(effect);
}
