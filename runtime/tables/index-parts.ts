// The parts of an index's key. One that calls a function is kept in a hidden column, so that the index, the undo log
// and a shared database treat it like a field, and the function is not called again to find a row's old key.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { isKeyFunction, KEY_FUNCTIONS, keyText } from "../util/index-keys.js";
import type { Column } from "./column.js";
import { functionNamed, type Functions } from "./conditions.js";
import type { Condition, IndexDefinition } from "./definition.js";
import type { Table } from "./table.js";
import type { Value } from "./values.js";

type Evaluate<T> = (valueOf: (input: Column) => unknown) => T;

export interface IndexPart {
  readonly column: Column;
  /** The fields that it is made from. */
  readonly inputs: readonly Column[];
  readonly from: Evaluate<Value>;
}

export function partsOf(table: Table, index: IndexDefinition, functions: Functions): IndexPart[] {
  const keys = index.keys ?? index.fields.map((name): Condition => ({ kind: "field", name }));
  return keys.map((key) => {
    const inputs: Column[] = [];
    const evaluate = compile(key, table, index, functions, inputs);
    if (key.kind === "field") return { column: inputs[0], inputs, from: evaluate as Evaluate<Value> };
    const column = table.addColumn({ name: keyText(key, table.name), type: "string", optional: true });
    return { column, inputs, from: (valueOf) => checked(evaluate(valueOf), column, index) };
  });
}

function compile(
  node: Condition,
  table: Table,
  index: IndexDefinition,
  functions: Functions,
  inputs: Column[],
): Evaluate<unknown> {
  if (node.kind === "field") {
    const column = table.column(node.name);
    inputs.push(column);
    return (valueOf) => valueOf(column);
  }
  if (node.kind !== "call") {
    const value = node.kind === "bigint" ? BigInt(node.digits) : (node as { value: unknown }).value;
    return () => value;
  }
  const callee: (...args: unknown[]) => unknown = isKeyFunction(node.name)
    ? KEY_FUNCTIONS[node.name]
    : functionNamed(node.name, index, functions);
  const args = node.args.map((arg) => compile(arg, table, index, functions, inputs));
  return (valueOf) => callee(...args.map((arg) => arg(valueOf)));
}

function checked(result: unknown, { name, table }: Column, index: IndexDefinition): Value {
  if (result === null || result === undefined) return null;
  if (Object(result) !== result && typeof result !== "symbol") return result as Value;
  throw new RulewrightError(
    "invalid_value",
    `${name} gave ${show(result)}, which cannot be a key of the index ${index.name} on ${table.name}. Return a string, a number, a bigint, a boolean or null.`,
  );
}
