// What generated code calls. Compiled rulesets are shipped in packages, so this stays compatible too.

export { mean } from "./dac/mean.js";
export { schema } from "./dac/define.js";
export { elements, holder, referrers, rowsOf, seek, sum, toOne } from "./dac/navigate.js";
export { Row } from "./dac/row.js";
export type {
  Container,
  Draft,
  Expressions,
  Fields,
  Filter,
  Json,
  Key,
  LinkedRows,
  Schema,
  ValueLinkedRows,
  Values,
} from "./dac/types.js";
export { afterCommit, onChange, onDelete, onInsert, onTime, onUpdate, ruleset } from "./rules/define.js";
export type { Rule, Ruleset } from "./rules/types.js";
