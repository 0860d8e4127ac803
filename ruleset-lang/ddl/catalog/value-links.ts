import { badDerived } from "../../diagnostics/schema/indexes.js";
import {
  badKeys,
  keyNotUnique,
  keyTypesDiffer,
  manyToManyByValue,
} from "../../diagnostics/schema/relationships.js";
import { didYouMean } from "../../diagnostics/schema/wording.js";
import type { Field, KeyPair, Relationship } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import type { KeysClause, Qualified } from "../syntax/tree.js";
import { typeText } from "../../../runtime/field-types/index.js";
import type { Catalog, Entry, Mutable } from "./catalog.js";
import type { End } from "./relationships.js";

const SIDES = ["parent", "child"] as const;

/** A pair of fields as written, the parent's first. */
type Order = readonly [Qualified, Qualified];

/** Makes a relationship value-linked, if either end asks for that. */
export function addKeys(
  catalog: Catalog,
  relationship: Mutable<Relationship>,
  parent: End,
  child: End,
): void {
  const clause = parent.keys ?? child.keys;
  if (clause && child.many) {
    const [first, second] = [parent, child].map(({ from, name }) => `${from.table.name}.${name.text}`);
    return catalog.report(manyToManyByValue(clause.span, first, second));
  }
  const stated = [parent, child].flatMap((end) => {
    const keys = end.keys && resolve(catalog, end, end.keys, end === parent);
    return end.keys && keys ? [{ span: end.keys.span, keys }] : [];
  });
  const [first, second] = stated;
  if (!first) return;
  if (second && !isSameKey(first.keys, second.keys)) {
    const message = "The two sides of this relationship match different fields.";
    const related = [{ span: first.span, message: "The other side says this." }];
    return catalog.report(badKeys(second.span, { message, hint: "One 'where' is enough.", related }));
  }
  if (!first.keys.every((pair) => canMatch(catalog, pair, parent, child, first.span))) return;
  relationship.keys = first.keys;
  catalog.keySpans.set(relationship, first.span);
}

function isSameKey(a: readonly KeyPair[], b: readonly KeyPair[]): boolean {
  const isInB = ({ parent, child }: KeyPair): boolean =>
    b.some((pair) => pair.parent === parent && pair.child === child);
  return a.length === b.length && a.every(isInB);
}

/** Reports it if the two fields cannot be compared. */
function canMatch(catalog: Catalog, keys: KeyPair, parent: End, child: End, span: Span): boolean {
  if (!declaredType(parent.from, keys.parent) || !declaredType(child.from, keys.child)) return false;
  if (keys.parent.type !== keys.child.type || keys.parent.array || keys.child.array) {
    const describe = ({ from }: End, field: Field): string =>
      `'${from.table.name}.${field.name}' (${typeText({ ...field, optional: false })})`;
    const related = [keys.child, keys.parent].map(({ name, span }) => ({
      span,
      message: `'${name}' is declared here.`,
    }));
    catalog.report(keyTypesDiffer(span, describe(parent, keys.parent), describe(child, keys.child), related));
    return false;
  }
  const derived = [keys.parent, keys.child].find((key) => key.derived);
  if (derived) catalog.report(badDerived(span, derived.name, "the key of a value link"));
  return !derived;
}

function declaredType({ fields }: Entry, { name }: Field): string | undefined {
  return fields.get(name)?.column.type;
}

/** Finds the fields. The two of each pair may be written in either order. */
function resolve(catalog: Catalog, end: End, clause: KeysClause, isParent: boolean): KeyPair[] | undefined {
  const [parent, child] = isParent ? [end.from, end.to] : [end.to, end.from];
  const choices = clause.pairs.map(([left, right]) => {
    const orders: Order[] = [
      [left, right],
      [right, left],
    ];
    return (isParent ? orders : orders.reverse()).filter(([p, c]) => belongs(p, parent) && belongs(c, child));
  });
  if (choices.some(({ length }) => length === 0)) return void reportTables(catalog, end, clause);

  // Where the table names leave both orders open, the fields decide: the parent's are the unique ones.
  const keyed = uniqueKeys(parent)
    .filter(({ length }) => length === choices.length)
    .flat();
  const fit = ([p, c]: Order): number => {
    const key = parent.fields.get(p.name.text)?.field;
    return (key ? 2 : 0) + (child.fields.has(c.name.text) ? 2 : 0) + (key && keyed.includes(key) ? 1 : 0);
  };
  const keys = choices.flatMap((orders): KeyPair[] => {
    const [order] = orders.toSorted((a, b) => fit(b) - fit(a));
    const [parentKey, childKey] = [parent, child].map((entry, i) => {
      const { qualifier, name } = order[i];
      if (qualifier) catalog.refer(qualifier, entry.table);
      return catalog.field(entry, name);
    });
    return parentKey && childKey ? [{ parent: parentKey, child: childKey }] : [];
  });
  if (keys.length < choices.length) return undefined;
  const message = faultIn(keys);
  return message ? void catalog.report(badKeys(clause.span, { message })) : keys;
}

function faultIn(keys: readonly KeyPair[]): string | undefined {
  if (keys.every(({ parent, child }) => parent === child))
    return `This matches '${keys[0].parent.name}' with itself, so a row could only be linked to itself.`;
  const repeated = SIDES.flatMap((side) =>
    keys.map((pair) => pair[side]).filter((field, i, fields) => fields.indexOf(field) < i),
  );
  return repeated.length > 0 ? `This value link matches '${repeated[0].name}' twice.` : undefined;
}

function belongs({ qualifier }: Qualified, { table }: Entry): boolean {
  return !qualifier || qualifier.text === table.name;
}

function reportTables(catalog: Catalog, { from, to }: End, { pairs, span }: KeysClause): void {
  const names = [from.table.name, to.table.name];
  const stranger = pairs
    .flat()
    .find(({ qualifier }) => qualifier && !names.includes(qualifier.text))?.qualifier;
  const message = `This value link must match a field of '${names[0]}' with a field of '${names[1]}'.`;
  catalog.report(badKeys(stranger?.span ?? span, { message, ...(stranger && didYouMean(stranger, names)) }));
}

/** The sets of fields that no two rows share at any time. A deferred index allows that until the commit. */
function uniqueKeys({ indexes }: Entry): (readonly Field[])[] {
  return [...indexes.values()]
    .filter(({ unique, deferred, keys, condition }) => unique && !deferred && !keys && !condition)
    .map(({ fields }) => fields);
}

function areUnique(entry: Entry, fields: readonly Field[]): boolean {
  return uniqueKeys(entry).some((key) => key.every((field) => fields.includes(field)));
}

/** Within one table, an index that was declared after the link may show that the fields were meant the other way round. */
function withUniqueParent(
  catalog: Catalog,
  { parent, child }: Relationship,
  keys: readonly KeyPair[],
): readonly KeyPair[] {
  const isUnique = (side: "parent" | "child"): boolean =>
    areUnique(
      catalog.entryOf(parent.from),
      keys.map((pair) => pair[side]),
    );
  if (parent.from !== child.from || !parent.many || isUnique("parent") || !isUnique("child")) return keys;
  return keys.map((pair) => ({ parent: pair.child, child: pair.parent }));
}

/** Runs last, because an index may be declared or dropped after the link that needs it. */
export function checkUniqueKeys(catalog: Catalog): void {
  for (const relationship of catalog.relationships) {
    const { parent } = relationship;
    const span = catalog.keySpans.get(relationship);
    if (!relationship.keys || !span) continue;
    const keys = (relationship.keys = withUniqueParent(catalog, relationship, relationship.keys));
    const reason = parent.many
      ? "its value picks the one parent of a value link"
      : "this value link is one-to-one";
    for (const side of parent.many ? SIDES.slice(0, 1) : SIDES) {
      const entry = catalog.entryOf(relationship[side].from);
      const fields = keys.map((pair) => pair[side]);
      if (areUnique(entry, fields)) continue;
      const [{ name, span: declared }] = fields;
      const { typeSpan, deferred } = entry.fields.get(name)!.column;
      const table = entry.table.name;
      const list = `${table}(${fields.map((field) => field.name).join(", ")})`;
      const advice =
        fields.length > 1
          ? `Declare: unique index NAME on ${list}`
          : deferred
            ? "Leave 'deferred' out. The link has to find its one row before the commit too."
            : { ...typeSpan, start: typeSpan.end };
      catalog.report(
        keyNotUnique(span, fields.length > 1 ? list : `${table}.${name}`, reason, declared, advice),
      );
      delete relationship.keys;
    }
  }
}
