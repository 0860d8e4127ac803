import ts from "#typescript";
import type { Field, Link, Table } from "../../schema/schema.js";
import { unknownMember } from "../../diagnostics/ruleset/names.js";
import { mixedArguments } from "../../diagnostics/ruleset/syntax.js";
import type { Name } from "../../syntax/tree.js";
import type { FileDraft, RuleDraft } from "../names/draft.js";
import { isLink, targetOf } from "../model/result.js";
import type { Scope } from "../names/scope.js";

/** @param method `insert`, `insertMany` or `upsert` */
export function planInsert(table: Table, method: string, call: ts.CallExpression, scope: Scope): void {
  const { rule } = scope;
  rule.inserts.add(table);
  rule.tables.add(table);
  const [first, second] = call.arguments as readonly (ts.Expression | undefined)[];
  const items = method === "insertMany" && first && ts.isArrayLiteralExpression(first) ? first.elements : [];
  const inserted = [
    ...readValues(table, call, rule.file),
    ...items.flatMap((item) => readValues(table, call, rule.file, item)),
  ];
  // The new row's own fields are part of the insert, but a link changes the row at its other end.
  for (const member of inserted) if (isLink(member)) rule.write(table, member);
  if (method !== "upsert") return;
  for (const key of inserted) rule.read(table, key);
  if (second) planUpdate(table, call, second, rule);
}

/** Values that are not all written out may be for any field. */
export function planUpdate(
  table: Table,
  call: ts.CallExpression,
  values: ts.Expression | undefined,
  rule: RuleDraft,
): void {
  const named = readValues(table, call, rule.file, values);
  const isKnown = values && ts.isObjectLiteralExpression(values) && values.properties.length === named.length;
  for (const member of isKnown ? named : [...named, ...table.fields]) rule.write(table, member);
}

/** The fields and links that a call of `insert` or `update` gives values to, as far as it names them. */
function readValues(
  table: Table,
  call: ts.CallExpression,
  file: FileDraft,
  values = call.arguments[0],
): (Field | Link)[] {
  const keys = namesOf(call, file)?.map((name) => ({ name, isShorthand: false })) ?? keysOf(values, file);
  return keys.flatMap(({ name, isShorthand }) => {
    const member = file.vocabulary.member(table, name.text);
    if (member) file.refer(name, targetOf({ table, member }), isShorthand);
    else
      file.report(
        unknownMember,
        name,
        name.text,
        table,
        file.vocabulary.membersOf(table).map(({ name }) => name),
      );
    return member ?? [];
  });
}

/** Turns `insert(a: 1)` into a call with one object. */
export function planNamedArguments(call: ts.CallExpression, { rule }: Scope): void {
  const names = namesOf(call, rule.file);
  if (!names) return;
  const at = { start: call.arguments.pos - 1, end: call.end };
  if (names.length !== call.arguments.length) rule.file.report(mixedArguments, at);
  const isClosed = rule.file.text[call.end - 1] === ")";
  if (names.length === call.arguments.length && isClosed)
    rule.constructs.push({ kind: "named arguments", ...at });
  else rule.constructs.push({ kind: "replacement", ...at, text: "()" });
}

function namesOf({ expression }: ts.CallExpression, file: FileDraft): Name[] | undefined {
  if (!ts.isPropertyAccessExpression(expression) || expression.name.text !== "insert") return undefined;
  const names = file.syntax.dialect.namedArguments.get(file.nameOf(expression.name).start);
  return names?.map((name) =>
    /^["']/.test(name.text) ? withoutQuotes({ ...name, text: name.text.slice(1, -1) }) : name,
  );
}

function keysOf(
  argument: ts.Expression | undefined,
  file: FileDraft,
): { name: Name; isShorthand: boolean }[] {
  if (!argument || !ts.isObjectLiteralExpression(argument)) return [];
  return argument.properties.flatMap((property) => {
    const key = property.name;
    if (!key || !(ts.isIdentifier(key) || ts.isStringLiteral(key)) || key.text === "") return [];
    const name = ts.isIdentifier(key) ? file.nameOf(key) : withoutQuotes(file.nameOf(key));
    return [{ name, isShorthand: ts.isShorthandPropertyAssignment(property) }];
  });
}

function withoutQuotes({ text, start, end }: Name): Name {
  return { text, start: start + 1, end: end - 1 };
}
