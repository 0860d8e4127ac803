import { type Field, type Index, isImplied, type Link } from "../schema/schema.js";
import type { Relationship, Schema, Table } from "../schema/schema.js";
import { conditionText } from "../../runtime/util/index-condition.js";
import { declarationText } from "../../runtime/field-types/index.js";

/** DDL that gives the same schema again. Tables outside any database come first, as nothing can name that place. */
export function printSchema({ databases, tables, relationships, indexes }: Schema): string {
  const unique = new Set(indexes.filter(isImplied).map(({ fields }) => fields[0]));
  const loose = tables.filter(({ database }) => !database).map((table) => printTable(table, unique));
  const declared = [
    ...relationships.filter((relationship) => !isImplied(relationship)).map(printRelationship),
    ...indexes.filter((index) => !isImplied(index)).map(printIndex),
  ];

  const housed = databases.map((name) => `database ${name}`);
  let current = databases.at(-1);
  for (const table of tables.filter(({ database }) => database)) {
    if (table.database !== current) housed.push(`use ${table.database}`);
    current = table.database;
    housed.push(printTable(table, unique));
  }
  // A loose table's name must stand where no database is in use, or it could find a namesake there.
  const blocks = loose.length > 0 ? [...loose, ...declared, ...housed] : [...housed, ...declared];
  return blocks.map((block) => `${block}\n`).join("\n");
}

function printTable(table: Table, unique: ReadonlySet<Field>): string {
  const links = table.links.filter(({ hidden, relationship }) => !hidden && isImplied(relationship));
  const columns = [
    ...table.fields.map((field) => documented(field, printField(field, unique.has(field)))),
    ...links.map((link) => documented(link, printReference(link))),
  ];
  return documented(table, `table ${table.name} ${bracketed(columns)}`);
}

function printField(field: Field, unique: boolean): string {
  const key = field.identity ? " identity" : unique ? " unique" : "";
  return `${field.name} ${declarationText(field)}${field.derived ? " derived" : ""}${key}`;
}

function printReference(link: Link): string {
  const { name, from, to, inverse, relationship } = link;
  const target = to.database === from.database ? to.name : fullName(to);
  let text = `${name} references ${target}${link.many ? "[]" : ""}`;
  if (!inverse.hidden) text += ` using ${inverse.name}`;

  const { keys, parent, child } = relationship;
  if (keys && link === (child.hidden ? parent : child)) {
    const [own, other] = link === child ? [keys.child, keys.parent] : [keys.parent, keys.child];
    text += ` where ${from.name}.${own.name} = ${to.name}.${other.name}`;
  }
  return text;
}

function printRelationship(relationship: Relationship): string {
  const { name, parent, child, keys } = relationship;
  const parts = [parent, child].map((link) =>
    documented(link, `${fullName(link.from)}.${link.name} -> ${fullName(link.to)}${link.many ? "[]" : ""}`),
  );
  if (keys)
    parts.push(`using ${child.from.name}(${keys.child.name}), ${parent.from.name}(${keys.parent.name})`);
  return documented(relationship, `relationship ${name} ${bracketed(parts)}`);
}

function printIndex(index: Index): string {
  const { name, table, fields, unique, kind, condition } = index;
  const head = `${unique ? "unique " : ""}${kind === "hash" ? "hash " : ""}index ${name}`;
  const where = condition ? ` where ${conditionText(condition, table.name)}` : "";
  return documented(
    index,
    `${head} on ${fullName(table)}(${fields.map((field) => field.name).join(", ")})${where}`,
  );
}

function fullName({ database, name }: Table): string {
  return database ? `${database}.${name}` : name;
}

function documented({ doc }: { readonly doc?: string }, text: string): string {
  const comment = doc?.split("\n").map((line) => `-- ${line}`.trimEnd()) ?? [];
  return [...comment, text].join("\n");
}

function bracketed(items: readonly string[]): string {
  return items.length === 0 ? "()" : `(\n  ${items.join(",\n").replaceAll("\n", "\n  ")}\n)`;
}
