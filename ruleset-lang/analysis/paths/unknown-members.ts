// What to say when the name after a row's dot is not one of its table's.

import type ts from "typescript";
import { unknownMember } from "../../diagnostics/ruleset/names.js";
import { INSERTING_METHODS, ROW_MEMBERS } from "../../schema/members.js";
import type { Table } from "../../schema/schema.js";
import type { Name } from "../../syntax/tree.js";
import type { FileDraft } from "../names/draft.js";
import { accessOf } from "../names/nodes.js";

export const CONTAINER_MEMBERS = ["size", "first", "where", "has", "connect", "disconnect", "clear"];
/** Fields often have these names too, so only a call shows that the container's method is meant. */
export const QUERY_METHODS = ["last", "orderBy", "take", "skip", "toArray", "page", "removeAll"];
const CLASS_MEMBERS = ["get", "find", "list", "expr", "input", "typeName", "typeId"];

/** What Gaia's row classes call the same members. */
const RENAMED = new Map([
  ["gaia_id", "rowId"],
  ["delete_row", "remove()"],
  ["delete", "remove()"],
  ["insert_row", "insert({ ... })"],
]);

/** A hint, and the names that a quick fix could put in the place of the unknown one. */
type Advice = readonly [hint: string, ...replacements: string[]];

export function reportUnknownMember(table: Table, name: Name, node: ts.Node, file: FileDraft): void {
  // A name that is still missing has been reported by the parser.
  if (name.text === "" || name.text in Object.prototype) return;
  const names = file.vocabulary.membersOf(table).map(({ name }) => name);
  const holder = (node as ts.PropertyAccessExpression).expression;
  const advice = file.vocabulary.isTable(name.text)
    ? adviceForTable(table, name.text, file.textOf(file.rangeOf(holder)), accessOf(node)?.name.text)
    : adviceFor(table, name.text);
  file.report(unknownMember, name, name.text, table, names, ...(advice ?? []));
}

/** @param next the name after the next dot. A container's member there shows that the link is meant, not a step. */
function adviceForTable(table: Table, other: string, holder: string, next = ""): Advice {
  const links = table.links.filter(({ to, hidden }) => to.name === other && !hidden).map(({ name }) => name);
  if (links.length === 0 || ![...CONTAINER_MEMBERS, ...QUERY_METHODS].includes(next))
    return [`To step to that table, write '${table.name}->${other}'.`];
  return [
    `Name the link: write ${links.map((link) => `'${holder}.${link}.${next}'`).join(" or ")}.`,
    ...links,
  ];
}

function adviceFor({ name, className, singleton }: Table, member: string): Advice | undefined {
  if (singleton && member === "row") return [`In a rule, '${name}' is that row already.`];
  if (INSERTING_METHODS.includes(member))
    return [
      `Call it on the bare table: '${name}.${member}(${member === "insertMany" ? "[ ... ]" : "{ ... }"})'.`,
    ];
  if (CLASS_MEMBERS.includes(member))
    return [`Import '${className}' from the .ddl file, and write '${className}.${member}'.`];
  const meant = [...INSERTING_METHODS, ...ROW_MEMBERS].find(
    (known) => known.toLowerCase() === member.toLowerCase(),
  );
  if (meant) return [`Write '${name}.${meant}'.`, meant];
  const renamed = RENAMED.get(member.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase());
  return renamed ? [`Write '${name}.${renamed}'.`] : undefined;
}
