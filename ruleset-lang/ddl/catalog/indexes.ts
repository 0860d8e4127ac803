import { expectation, operandFor, typeOf } from "../../../runtime/field-types/index.js";
import { badCondition } from "../../diagnostics/schema/indexes.js";
import type { Condition, Field } from "../../schema/schema.js";
import type { Expression, IndexStatement } from "../syntax/tree.js";
import { type Catalog, docOf, type Entry } from "./catalog.js";
import { checkTextIndex, resolveKeys } from "./index-keys.js";

export function addIndex(catalog: Catalog, entry: Entry, statement: IndexStatement): void {
  const { name, unique, indexKind: kind } = statement;
  const first = entry.indexes.get(name.text);
  if (first && !catalog.mayReplace("index", statement, first.span)) return;

  const reported = catalog.diagnostics.length;
  const keys = resolveKeys(catalog, entry, statement);
  if (kind === "text" && catalog.diagnostics.length === reported)
    checkTextIndex(catalog, statement, keys.fields[0]);
  const where = statement.condition && { condition: new Checker(catalog, entry).test(statement.condition) };
  if (catalog.diagnostics.length > reported) return;

  if (first) catalog.dropIndex(first);
  const { table } = entry;
  catalog.addIndex({
    name: name.text,
    span: name.span,
    ...docOf(statement),
    table,
    ...keys,
    kind,
    unique,
    ...(statement.deferred && { deferred: true }),
    ...where,
  });
}

/** A function's result and an undeclared name have the type `unknown`, which passes every type check. */
type Type = "a boolean" | "a number" | "a string" | "an array" | "JSON" | "null" | "unknown";
type Typed = readonly [Condition, Type];

/** Resolves a condition's names and checks its types. */
class Checker {
  private readonly catalog: Catalog;
  private readonly entry: Entry;

  constructor(catalog: Catalog, entry: Entry) {
    this.catalog = catalog;
    this.entry = entry;
  }

  test(expression: Expression): Condition {
    const [condition, type] = this.value(expression);
    if (type !== "a boolean" && type !== "unknown") {
      const hint = "Compare it with something, or test it with 'is not null'.";
      this.catalog.report(
        badCondition(expression.span, `This is ${type}, where a condition is needed.`, hint),
      );
    }
    return condition;
  }

  private value(expression: Expression): Typed {
    switch (expression.kind) {
      case "constant":
        return [expression.constant, constantType(expression.constant)];
      case "field":
        return this.field(expression);
      case "call": {
        const args = expression.args.map((argument) => this.value(argument)[0]);
        return [{ kind: "call", name: expression.name, args }, "unknown"];
      }
      case "not":
        return [{ kind: "not", operand: this.test(expression.operand) }, "a boolean"];
      case "isNull":
        return [{ kind: "isNull", operand: this.value(expression.operand)[0] }, "a boolean"];
      case "and":
      case "or": {
        const { kind, left, right } = expression;
        return [{ kind, left: this.test(left), right: this.test(right) }, "a boolean"];
      }
      default:
        return this.comparison(expression);
    }
  }

  private field({ qualifier, name }: Extract<Expression, { kind: "field" }>): Typed {
    const { table, fields } = this.entry;
    if (qualifier?.text === table.name) this.catalog.refer(qualifier, table);
    else if (qualifier) {
      const message = `A condition can only read the indexed table, '${table.name}'.`;
      this.catalog.report(badCondition(qualifier.span, message));
    }
    const field = this.catalog.field(this.entry, name);
    const known = field && fields.get(field.name)?.column.type;
    return [{ kind: "field", name: name.text }, known ? fieldType(field) : "unknown"];
  }

  private comparison(expression: Extract<Expression, { left: Expression }>): Typed {
    const [left, leftType] = this.value(expression.left);
    const [right, rightType] = this.value(expression.right);
    const types = [leftType, rightType];
    const [named, constant] = left.kind === "field" ? [left, right] : [right, left];
    const field = named.kind === "field" ? this.entry.fields.get(named.name)?.field : undefined;
    const refuse = (message: string, hint?: string): void =>
      this.catalog.report(badCondition(expression.span, message, hint));

    if (types.includes("null"))
      refuse("A comparison with null is never true.", "Write 'is null' or 'is not null'.");
    else if (types.includes("an array")) refuse("An array cannot be compared.", "Pass it to a function.");
    else if (types.includes("JSON")) refuse("JSON cannot be compared.", "Pass it to a function.");
    else if (field && constant.kind === "literal" && /^(?:enum|timestamp)$/.test(field.type)) {
      if (operandFor(field, constant.value) === undefined)
        refuse(`'${field.name}' never holds this value.`, `It takes ${expectation(field)}.`);
    } else if (leftType !== rightType && !types.includes("unknown")) {
      refuse(`This compares ${leftType} with ${rightType}.`);
    }
    return [{ kind: expression.kind, left, right }, "a boolean"];
  }
}

function fieldType(field: Field): Type {
  const { kind } = typeOf(field);
  return field.array ? "an array" : kind === "json" ? "JSON" : `a ${kind}`;
}

function constantType(constant: Extract<Condition, { kind: "literal" | "bigint" }>): Type {
  if (constant.kind === "bigint" || typeof constant.value === "number") return "a number";
  if (constant.value === null) return "null";
  return typeof constant.value === "string" ? "a string" : "a boolean";
}
