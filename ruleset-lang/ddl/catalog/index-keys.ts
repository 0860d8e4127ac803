// What stands between an index's brackets: fields, and calls on fields.

import { typeOf, typeText } from "../../../runtime/field-types/index.js";
import { isKeyFunction, keyText } from "../../../runtime/util/index-keys.js";
import { jsonIndexed } from "../../diagnostics/schema/fields.js";
import { arrayIndexed, badKey, badTextIndex, fieldRepeated } from "../../diagnostics/schema/indexes.js";
import type { Condition, Field, Index } from "../../schema/schema.js";
import type { Expression, IndexStatement } from "../syntax/tree.js";
import type { Catalog, Entry } from "./catalog.js";

type Call = Extract<Expression, { kind: "call" }>;

export function resolveKeys(
  catalog: Catalog,
  entry: Entry,
  statement: IndexStatement,
): Pick<Index, "fields" | "keys"> {
  const read: Field[] = [];

  function resolve(expression: Expression, check?: (field: Field) => void): Condition {
    if (expression.kind === "constant") return expression.constant;
    if (expression.kind === "call") return resolveCall(expression);
    if (expression.kind !== "field") {
      const message = "A function in a key takes only fields, constants and other calls.";
      catalog.report(badKey(expression.span, message, "Pass it the fields, and compare them inside it."));
      return { kind: "literal", value: null };
    }
    const { qualifier, name } = expression;
    if (qualifier?.text === entry.table.name) catalog.refer(qualifier, entry.table);
    else if (qualifier)
      catalog.report(badKey(qualifier.span, `A key can only read the indexed table, '${entry.table.name}'.`));
    const field = catalog.field(entry, name);
    if (field) read.push(field);
    // A field whose type is unknown has been reported.
    if (field && entry.fields.get(field.name)?.column.type) check?.(field);
    return { kind: "field", name: name.text };
  }

  function resolveCall({ name: written, args, span }: Call): Condition {
    const name = written.toLowerCase();
    if (!isKeyFunction(name)) return { kind: "call", name: written, args: args.map((arg) => resolve(arg)) };
    if (args.length !== 1) catalog.report(badKey(span, `'${name}' takes one string.`));
    const check = (field: Field): void => {
      if (!field.array && typeOf(field).kind === "string") return;
      catalog.report(
        badKey(span, `'${name}' takes a string, but '${field.name}' is of type ${typeText(field)}.`),
      );
    };
    return { kind: "call", name, args: args.map((arg) => resolve(arg, check)) };
  }

  const texts = new Set<string>();
  const keys = statement.keys.map((expression) => {
    const { span } = expression;
    const [fieldsBefore, reported] = [read.length, catalog.diagnostics.length];
    const key = resolve(expression, ({ name, array, type }) => {
      if (array) catalog.report(arrayIndexed(span, name));
      else if (type === "json") catalog.report(jsonIndexed(span, name));
    });
    const text = keyText(key, entry.table.name);
    if (read.length > fieldsBefore && texts.has(text))
      catalog.report(fieldRepeated(span, text, statement.name.text));
    if (read.length === fieldsBefore && catalog.diagnostics.length === reported)
      catalog.report(
        badKey(
          span,
          "This key reads no field, so all rows would have the same.",
          "Pass a field to the function.",
        ),
      );
    texts.add(text);
    return key;
  });
  return { fields: [...new Set(read)], ...(keys.some(({ kind }) => kind !== "field") && { keys }) };
}

export function checkTextIndex(
  catalog: Catalog,
  { keys, condition, unique, name }: IndexStatement,
  field: Field,
): void {
  if (unique)
    catalog.report(
      badTextIndex(name.span, "A text index cannot be unique.", "Declare a unique index beside it."),
    );
  if (condition)
    catalog.report(
      badTextIndex(
        condition.span,
        "A text index cannot have a condition.",
        "Put the condition in the filter.",
      ),
    );
  if (keys.length > 1) {
    const hint = "Declare one for each field, or one for a derived field that joins their texts.";
    catalog.report(badTextIndex(keys[1].span, "A text index has one field.", hint));
  } else if (keys[0].kind !== "field") {
    const hint = "Name the field alone. A search ignores case and accents already.";
    catalog.report(badTextIndex(keys[0].span, "A text index cannot call a function.", hint));
  } else if (field.type !== "string") {
    catalog.report(
      badTextIndex(
        keys[0].span,
        `'${field.name}' is of type ${typeText(field)}, and a text index needs a string.`,
      ),
    );
  }
}
