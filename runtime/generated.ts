// What generated code calls. Compiled rulesets are shipped in packages, so this stays compatible too.

export { mean } from "./rows/mean.js";
export { schema } from "./rows/define.js";
export { elements, elementsOf, elementsOrValue, lend } from "./rows/elements.js";
export { holder, optionalToOne, referrers, rowsOf, seek, sum, toOne } from "./rows/navigate.js";
export type { JsonValue } from "./field-types/index.js";
export { anyRemoved, FirstRow, keyOrder, limit, sortRows, type SortValue } from "./rows/ordered-rows.js";
export type { InsertMany, TableInput, ToJson, Upsert } from "./rows/io-types.js";
export { Row } from "./rows/row.js";
export { singleton } from "./rows/singletons.js";
export type {
  Container,
  Draft,
  Expressions,
  Fields,
  Filter,
  Json,
  Key,
  LinkedRows,
  RowId,
  Schema,
  ValueLinkedRows,
  Values,
} from "./rows/types.js";
export { firingClock, refuseGlobal } from "./rules/built-ins.js";
export { afterCommit, onChange, onDelete, onInsert, onTime, onUpdate, ruleset } from "./rules/define.js";
export type { Rule, Ruleset } from "./api/rules.js";
export { beforeCommit, check, derive, when, whenFor } from "./formulas/define.js";
export { DecimalSum } from "./formulas/aggregates/decimal-sums.js";
export { ExactSum } from "./formulas/aggregates/exact-sum.js";
