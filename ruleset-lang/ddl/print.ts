import { type Field, type Index, isImplied, type Link } from "../schema/schema.js";
import type { Relationship, Schema, Table } from "../schema/schema.js";
import { conditionText } from "../../runtime/util/index-condition.js";
import { keyText } from "../../runtime/util/index-keys.js";
import { declarationText } from "../../runtime/field-types/index.js";
import { linkOptionsText } from "../../runtime/util/link-text.js";

/** DDL that gives the same schema again. Tables outside any database come first, as nothing can name that place. */
export function printSchema({ databases, tables, relationships, indexes }: Schema): string {
  const unique = new Map(indexes.filter(isImplied).map((index) => [index.fields[0], index]));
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

function printTable(table: Table, unique: ReadonlyMap<Field, Index>): string {
  const links = table.links.filter(({ hidden, relationship }) => !hidden && isImplied(relationship));
  const columns = [
    ...table.fields.map((field) => documented(field, printField(field, unique.get(field)))),
    ...links.map((link) => documented(link, printReference(link))),
  ];
  return documented(table, `${table.singleton ? "singleton " : ""}table ${table.name} ${bracketed(columns)}`);
}

function printField(field: Field, unique: Index | undefined): string {
  const key = `${field.identity ? " identity" : unique ? " unique" : ""}${unique?.deferred ? " deferred" : ""}`;
  return `${field.name} ${declarationText(field)}${field.derived ? " derived" : ""}${key}`;
}

function printReference(link: Link): string {
  const { name, from, to, inverse, relationship } = link;
  const target = to.database === from.database ? to.name : fullName(to);
  let text = `${name} references ${target}${link.many ? "[]" : ""}`;
  if (!inverse.hidden) text += ` using ${inverse.name}`;

  const { keys, parent, child } = relationship;
  if (keys && link === (child.hidden ? parent : child)) {
    const [own, other] = link === child ? (["child", "parent"] as const) : (["parent", "child"] as const);
    const equalities = keys.map((pair) => `${from.name}.${pair[own].name} = ${to.name}.${pair[other].name}`);
    text += ` where ${equalities.join(" and ")}`;
  }
  return text + linkOptionsText(link);
}

function printRelationship(relationship: Relationship): string {
  const { name, parent, child, keys } = relationship;
  const parts = [parent, child].map((link) =>
    documented(
      link,
      `${fullName(link.from)}.${link.name} -> ${fullName(link.to)}${link.many ? "[]" : ""}${linkOptionsText(link)}`,
    ),
  );
  const fields = (side: "parent" | "child"): string =>
    `${relationship[side].from.name}(${keys!.map((pair) => pair[side].name).join(", ")})`;
  if (keys) parts.push(`using ${fields("child")}, ${fields("parent")}`);
  return documented(relationship, `relationship ${name} ${bracketed(parts)}`);
}

function printIndex(index: Index): string {
  const { name, table, fields, keys, unique, kind, condition } = index;
  const parts = keys?.map((key) => keyText(key, table.name)) ?? fields.map((field) => field.name);
  const head = `${unique ? "unique " : ""}${index.deferred ? "deferred " : ""}${kind === "range" ? "" : `${kind} `}index ${name}`;
  const where = condition ? ` where ${conditionText(condition, table.name)}` : "";
  return documented(index, `${head} on ${fullName(table)}(${parts.join(", ")})${where}`);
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
