import { type Scalar, typeOf } from "../../field-types/index.js";
import { type Handle, idOf, isRow, tableOf } from "../../rows/handle.js";
import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";
import { Link } from "../../tables/relationship.js";
import type { Table } from "../../tables/table.js";
import type { Cause } from "../../api/observing.js";
import { truncate } from "../../util/text.js";
import type { RowReference, Value, Write } from "./protocol.js";
import type { InspectedDatabase } from "./inspected-database.js";

/** How many characters of a value are sent. */
export const LENGTH = { label: 32, brief: 200, full: 20_000 };

export type Member = Column | (Link & { readonly name: string });

export function membersOf({ columns, links }: Table): Member[] {
  return [...columns, ...links.filter((link): link is Link & Member => link.name !== undefined)];
}

export function cellValue(
  database: InspectedDatabase,
  member: Member,
  slot: Slot,
  length = LENGTH.brief,
): Value {
  if (!(member instanceof Link)) return valueOf(database, member, member.get(slot), length);
  const held = member.many
    ? member.relationship.children.sizes[slot]
    : member.target.rows[member.first(slot)];
  return valueOf(database, member, held ?? null, length);
}

export function referenceTo(database: InspectedDatabase, row: object): RowReference {
  const { $cells, $slot } = row as Handle;
  const table = tableOf(row);
  const column = table.columns.find(({ field }) => field.type === "string" && !field.array);
  const label = $cells.$live && (column?.get($slot) as string | null | undefined);
  return {
    kind: "row",
    table: database.nameOf(table),
    id: idOf(row as Handle),
    ...(label && { label: truncate(label, LENGTH.label) }),
    isRemoved: !$cells.$live,
  };
}

export function writeOf(database: InspectedDatabase, { row, field, old, value }: Cause): Write {
  const member = membersOf(tableOf(row)).find(({ name }) => name === field);
  const encode = (held: unknown): Value | undefined =>
    member && held !== undefined ? valueOf(database, member, held, LENGTH.brief) : undefined;
  return { row: referenceTo(database, row), field, old: encode(old), value: encode(value) };
}

/** For a to-many link, `held` is its size or its container. */
function valueOf(database: InspectedDatabase, member: Member, held: unknown, length: number): Value {
  if (held === null) return { kind: "null", text: "null" };
  if (isRow(held)) return referenceTo(database, held);
  if (member instanceof Link) {
    return { kind: "rows", size: typeof held === "number" ? held : (held as { size: number }).size };
  }
  const { kind, toText = String } = typeOf(member.field);
  if (kind === "json") return { kind: "array", text: truncate(JSON.stringify(held), length) };
  if (typeof held === "string") return { kind: "string", text: truncate(held, length) };
  if (!Array.isArray(held)) {
    return { kind: typeof held === "boolean" ? "bool" : "number", text: toText(held as Scalar) };
  }
  let text = "";
  for (let i = 0; i < held.length && text.length <= length; i++) {
    const item: unknown = held[i];
    if (i > 0) text += ", ";
    text += typeof item === "string" ? JSON.stringify(truncate(item, length)) : toText(item as Scalar);
  }
  return { kind: "array", text: `[${truncate(text, length)}]` };
}
