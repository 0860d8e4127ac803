import { RulewrightError } from "../common/errors.js";
import { isKeyFunction, KEY_FUNCTIONS } from "../util/index-keys.js";
import type { Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { Condition, IndexDefinition } from "./definition.js";
import type { Table } from "./table.js";
import { asOperand, compare } from "./values.js";

/** The functions that an index's keys and condition may call, by name. */
export type Functions = Readonly<Record<string, (...args: never[]) => unknown>>;

type Evaluate = (slot: Slot) => unknown;

/** Turns an index's `where` into a test of a row. `onColumn` gets each column that it reads. */
export function compileCondition(
  table: Table,
  index: IndexDefinition,
  functions: Functions,
  onColumn: (column: Column) => void,
): Evaluate {
  const compile = (node: Condition, beside?: Condition): Evaluate => {
    switch (node.kind) {
      case "field": {
        const column = table.column(node.name);
        onColumn(column);
        return (slot) => column.get(slot);
      }
      case "literal":
      case "bigint": {
        const written = node.kind === "bigint" ? BigInt(node.digits) : node.value;
        const value =
          beside?.kind === "field" ? asOperand(table.column(beside.name).field, written) : written;
        return () => value;
      }
      case "call": {
        const callee = functionNamed(node.name, index, functions);
        const args = node.args.map((arg) => compile(arg));
        return (slot) => callee(...args.map((arg) => arg(slot)));
      }
      case "not":
      case "isNull": {
        const operand = compile(node.operand);
        return node.kind === "not" ? (slot) => !operand(slot) : (slot) => (operand(slot) ?? null) === null;
      }
      default: {
        const { kind } = node;
        const [left, right] = [compile(node.left, node.right), compile(node.right, node.left)];
        if (kind === "and") return (slot) => left(slot) && right(slot);
        if (kind === "or") return (slot) => left(slot) || right(slot);
        const [field] = [node.left, node.right].flatMap((side) =>
          side.kind === "field" ? table.column(side.name).field : [],
        );
        return (slot) => compare(kind, left(slot) ?? null, right(slot) ?? null, field);
      }
    }
  };
  return compile(index.condition!);
}

export function functionNamed(
  name: string,
  index: IndexDefinition,
  functions: Functions,
): (...args: unknown[]) => unknown {
  if (Object.hasOwn(functions, name)) return functions[name] as (...args: unknown[]) => unknown;
  if (isKeyFunction(name)) return KEY_FUNCTIONS[name];
  throw new RulewrightError(
    "invalid_option",
    `The index ${index.name} on ${index.table} calls ${name}(), which is not in the functions option. Pass it: open({ functions: { ${name} } }).`,
  );
}
