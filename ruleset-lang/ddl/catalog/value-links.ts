import { badDerived } from "../../diagnostics/schema/indexes.js";
import { badKeys, keyNotUnique, keyTypesDiffer } from "../../diagnostics/schema/relationships.js";
import { didYouMean } from "../../diagnostics/schema/wording.js";
import type { Field, Relationship } from "../../schema/schema.js";
import type { KeysClause, Qualified } from "../syntax/tree.js";
import { typeText } from "../../../runtime/field-types/index.js";
import type { Catalog, Entry, Mutable } from "./catalog.js";
import type { End } from "./relationships.js";

type Keys = NonNullable<Relationship["keys"]>;

/** Makes a relationship value-linked, if either end asks for that. */
export function addKeys(
  catalog: Catalog,
  relationship: Mutable<Relationship>,
  parent: End,
  child: End,
): void {
  const stated = [parent, child].flatMap((end) => {
    const fields = end.keys && resolve(catalog, end, end.keys, end === parent);
    return end.keys && fields ? [{ span: end.keys.span, ...fields }] : [];
  });
  const [first, second] = stated;
  if (!first) return;
  if (second && (first.parent !== second.parent || first.child !== second.child)) {
    const message = "The two sides of this relationship match different fields.";
    const related = [{ span: first.span, message: "The other side says this." }];
    return catalog.report(badKeys(second.span, { message, hint: "One 'where' is enough.", related }));
  }

  const keys = { parent: first.parent, child: first.child };
  const unknown = !declaredType(parent.from, keys.parent) || !declaredType(child.from, keys.child);
  if (unknown) return;
  if (keys.parent.type !== keys.child.type || keys.parent.array || keys.child.array) {
    const describe = ({ from }: End, field: Field): string =>
      `'${from.table.name}.${field.name}' (${typeText({ ...field, optional: false })})`;
    const related = [keys.child, keys.parent].map(({ name, span }) => ({
      span,
      message: `'${name}' is declared here.`,
    }));
    return catalog.report(
      keyTypesDiffer(first.span, describe(parent, keys.parent), describe(child, keys.child), related),
    );
  }
  const derived = [keys.parent, keys.child].find((key) => key.derived);
  if (derived) return catalog.report(badDerived(first.span, derived.name, "the key of a value link"));
  relationship.keys = keys;
  catalog.keySpans.set(relationship, first.span);
}

function declaredType({ fields }: Entry, { name }: Field): string | undefined {
  return fields.get(name)?.column.type;
}

/** Finds the two fields, which may be written in either order. */
function resolve(catalog: Catalog, end: End, clause: KeysClause, isParent: boolean): Keys | undefined {
  const [parent, child] = isParent ? [end.from, end.to] : [end.to, end.from];
  const [left, right] = clause.fields;
  const asWritten = isParent ? [left, right] : [right, left];
  const orders = [asWritten, asWritten.toReversed()].filter(
    ([p, c]) => belongs(p, parent) && belongs(c, child),
  );
  if (orders.length === 0) {
    reportTables(catalog, end, clause);
    return undefined;
  }

  // Where the table names leave both orders open, the fields decide: the parent's is the unique one.
  const fit = ([p, c]: Qualified[]): number => {
    const key = parent.fields.get(p.name.text)?.field;
    return (key ? 2 : 0) + (child.fields.has(c.name.text) ? 2 : 0) + (key && isUnique(parent, key) ? 1 : 0);
  };
  const [order] = orders.toSorted((a, b) => fit(b) - fit(a));
  const [parentKey, childKey] = [parent, child].map((entry, i) => {
    const { qualifier, name } = order[i];
    if (qualifier) catalog.refer(qualifier, entry.table);
    return catalog.field(entry, name);
  });
  if (!parentKey || !childKey) return undefined;
  if (parentKey !== childKey) return { parent: parentKey, child: childKey };
  const message = `This matches '${parentKey.name}' with itself, so a row could only be linked to itself.`;
  catalog.report(badKeys(clause.span, { message }));
  return undefined;
}

function belongs({ qualifier }: Qualified, { table }: Entry): boolean {
  return !qualifier || qualifier.text === table.name;
}

function reportTables(catalog: Catalog, { from, to }: End, { fields, span }: KeysClause): void {
  const names = [from.table.name, to.table.name];
  const stranger = fields.find(({ qualifier }) => qualifier && !names.includes(qualifier.text))?.qualifier;
  const message = `This value link must match a field of '${names[0]}' with a field of '${names[1]}'.`;
  catalog.report(badKeys(stranger?.span ?? span, { message, ...(stranger && didYouMean(stranger, names)) }));
}

function isUnique({ indexes }: Entry, field: Field): boolean {
  return [...indexes.values()].some(
    ({ unique, fields, condition }) => unique && !condition && fields.length === 1 && fields[0] === field,
  );
}

/** Runs last, because an index may be declared or dropped after the link that needs it. */
export function checkUniqueKeys(catalog: Catalog): void {
  for (const relationship of catalog.relationships) {
    const { keys, parent } = relationship;
    const span = catalog.keySpans.get(relationship);
    if (!keys || !span) continue;
    const reason = parent.many
      ? "its value picks the one parent of a value link"
      : "this value link is one-to-one";
    for (const side of parent.many ? (["parent"] as const) : (["parent", "child"] as const)) {
      const entry = catalog.entryOf(relationship[side].from);
      const field = keys[side];
      if (isUnique(entry, field)) continue;
      const type = entry.fields.get(field.name)?.column.typeSpan ?? field.span;
      const name = `${entry.table.name}.${field.name}`;
      catalog.report(keyNotUnique(span, name, reason, field.span, { ...type, start: type.end }));
      delete relationship.keys;
    }
  }
}
