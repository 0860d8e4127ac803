// Which rules a rule's commit may fire. This predicts from names what the engine decides from rows, so the
// two must agree.

import type { EndDefinition } from "../tables/definition.js";
import { append } from "../util/lists.js";
import type { Program, ProgramRule } from "./program.js";
import { keyFields } from "../util/link-text.js";

/** One kind of change, as the graph labels it: `insert item`, `remove item` or `item.price`. */
type Change = string;

const insertOf = (table: string): Change => `insert ${table}`;
const removalOf = (table: string): Change => `remove ${table}`;
const updateOf = (table: string, member: string): Change => `${table}.${member}`;

/** For each rule, the rules that it may fire, by position, with the changes that would do it. */
export function firingTargets(program: Program): Map<number, Change[]>[] {
  const watchers = new Map<Change, number[]>();
  program.rules.forEach((rule, position) => {
    for (const change of new Set(watchedBy(program, rule))) append(watchers, change, position);
  });
  return program.rules.map((rule) => {
    const fired = new Map<number, Change[]>();
    for (const change of new Set(madeBy(program, rule))) {
      for (const position of watchers.get(change) ?? []) append(fired, position, change);
    }
    return fired;
  });
}

function watchedBy(
  { tables }: Program,
  { trigger, table, fields, inputs, beforeCommit }: ProgramRule,
): Change[] {
  if (inputs) {
    const changes = inputs.flatMap(([of, member]) =>
      member ? updateOf(of, member) : [insertOf(of), removalOf(of)],
    );
    return [insertOf(table), ...changes];
  }
  if (trigger === "on_insert") return [insertOf(table)];
  if (trigger === "on_delete") return [removalOf(table)];
  const all = tables.find(({ name }) => name === table)!.fields;
  const members = fields ?? all.filter(({ derived }) => !(derived && beforeCommit)).map(({ name }) => name);
  const updates = members.map((member) => updateOf(table, member));
  return trigger === "on_update" ? updates : [insertOf(table), ...updates];
}

function madeBy({ relationships }: Program, rule: ProgramRule): Change[] {
  const writes = rule.writes.flatMap(([table, member]) => (member ? [updateOf(table, member)] : []));
  const removes = withCascades(rule.removes, relationships);
  const linkAt = ({ table, link }: EndDefinition): Change[] => (link ? [updateOf(table, link)] : []);

  // A link can change without being assigned: removing a row unlinks it, and writing a key links other rows.
  const linkChanges = (near: EndDefinition, far: EndDefinition): Change[] => {
    const keys = keyFields(near);
    if (keys.some((key) => writes.includes(updateOf(near.table, key))))
      return [...linkAt(near), ...linkAt(far)];
    const isLinkedByInsert = keys.length > 0 && rule.inserts.includes(near.table);
    return isLinkedByInsert || removes.has(near.table) ? linkAt(far) : [];
  };
  return [
    ...writes,
    ...rule.inserts.map(insertOf),
    ...[...removes].map(removalOf),
    ...relationships.flatMap(({ parent, child }) => [
      ...linkChanges(parent, child),
      ...linkChanges(child, parent),
    ]),
  ];
}

/** The tables, and those whose rows `on delete cascade` removes with theirs. */
function withCascades(tables: readonly string[], relationships: Program["relationships"]): Set<string> {
  const all = new Set(tables);
  for (const table of all) {
    for (const { parent, child } of relationships) {
      if (parent.table === table && child.onDelete === "cascade") all.add(child.table);
      if (child.table === table && parent.onDelete === "cascade") all.add(parent.table);
    }
  }
  return all;
}
