import { expect } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import type { Link, Schema, Table } from "../../../ruleset-lang/schema/schema.js";

/** The schema of a text that must have no diagnostics. */
export function schemaOf(text: string): Schema {
  const { schema, diagnostics } = parseSchema("app.ddl", text);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return schema;
}

/** Each diagnostic as its code and the text that it underlines. */
export function mistakes(text: string): string[] {
  return parseSchema("app.ddl", text).diagnostics.map(
    ({ code, span }) => `${code} ${text.slice(span.start, span.end)}`,
  );
}

export const fullName = ({ database, name }: Table) => (database ? `${database}.${name}` : name);

const end = ({ from, name, many }: Link) => `${fullName(from)}.${name || "?"}${many ? "[]" : ""}`;

/** `parent.link[] child.link`, with `?` for a hidden link, and the fields if it is value-linked. */
export function relationshipsOf({ relationships }: Schema): string[] {
  return relationships.map(
    ({ parent, child, keys }) =>
      `${end(parent)} ${end(child)}${keys ? ` ${keys.map((pair) => `${pair.parent.name}=${pair.child.name}`)}` : ""}`,
  );
}

/** All that a schema says, as plain data without positions. */
export function plain(schema: Schema) {
  return {
    databases: schema.databases,
    tables: schema.tables.map((table) => ({
      name: fullName(table),
      className: table.className,
      singleton: table.singleton,
      doc: table.doc,
      fields: table.fields.map((field) => ({ ...field, span: undefined })),
      links: table.links.map((link) => [end(link), link.doc, link.required, link.onDelete]),
    })),
    relationships: relationshipsOf(schema).map((text, i) => `${schema.relationships[i].name}: ${text}`),
    indexes: schema.indexes.map((index) => ({
      ...index,
      span: undefined,
      table: fullName(index.table),
      fields: index.fields.map(({ name }) => name),
    })),
  };
}

/** Uses every form of the language. */
export const EVERYTHING = `----------------------------
-- A banner, not a doc comment
----------------------------

create database if not exists port;
use port;

-- A vessel ⛵ at the café's quay.
CREATE TABLE IF NOT EXISTS ship
(
    id uint32 identity,
    // As painted on the bow.
    name STRING unique active,
    call_sign string constraint one_sign unique,
    draught float optional,
    soundings double[],
    crew references sailor[],
    captain references sailor using commands,
)

table sailor (
    name string, mentor_name string optional, badge int64, retired bool,
    ship references ship.crew,
    commands references ship,
    mentor references sailor where sailor.mentor_name = sailor.name,
    pupils references sailor[]
)
unique hash index by_name on sailor(name);

database customs
table ship (reference string unique, inspected references port.ship)
/* One per crate. */
table form (reference string, weight int32 optional, note string)
create relationship paperwork (customs.ship.forms -> customs.form[], form.ship -> ship, using form(reference), ship(reference))
create unique index heavy on form(reference, weight) where weight is not null and (weight >= 1e3 or not listed(note, 'it''s', -2));
table scrap (x int8); drop table scrap; drop index if exists nothing
`;
