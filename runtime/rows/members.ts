// What every row has beside its fields and links. Each is installed under its name and under `$name`,
// which is the one that remains when a field or link has taken the first.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Slot } from "../tables/arrays.js";
import { connect, disconnect, startLinking } from "../tables/linking.js";
import type { Link } from "../tables/relationship.js";
import { removeRow } from "../tables/removal.js";
import type { Table } from "../tables/table.js";
import { copies } from "./cells.js";
import { DEBUGGER_VIEW } from "./debugger.js";
import { draft, fieldsOf } from "./drafts.js";
import { type Handle, idOf, isRow, slotIn, slotOf, tableOf } from "./handle.js";
import { INSPECT, type Inspect } from "./inspect.js";
import { rowToJson } from "./to-json.js";
import { updateRow } from "./writes.js";

const members: ThisType<Handle> & object = {
  get rowId(): number {
    const id = idOf(this);
    tableOf(this).tableSet.reads?.rowId(id);
    return id;
  },

  get exists(): boolean {
    return this.$cells.$live && slotOf(this) > 0;
  },

  update(values: unknown): void {
    updateRow(tableOf(this), slotOf(this), values);
  },

  writer(): object {
    return draft(readFields(this), "updateRow", (edited) => updateRow(tableOf(this), slotOf(this), edited));
  },

  connect(other: unknown): void {
    connect(...join(this, other, "connect"));
  },

  disconnect(other: unknown): void {
    disconnect(...join(this, other, "disconnect"));
  },

  remove(options?: { force?: boolean }): void {
    removeRow(tableOf(this), slotOf(this), options?.force === true);
  },

  toJSON(options?: unknown): object {
    return rowToJson(this, options);
  },
};

export function installMembers(prototype: object, className: string): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    for (const key of [name, `$${name}`]) {
      if (!Object.hasOwn(prototype, key))
        Object.defineProperty(prototype, key, { ...member, enumerable: false });
    }
  }
  function describe(this: Handle, depth: number, options: object, inspect: Inspect): string {
    if (!this.$cells) return className;
    const isReadable = this.$cells.$live || copies.has(this);
    return `${className} ${isReadable ? inspect(readFields(this), { ...options, depth }) : "<removed>"}`;
  }
  Object.defineProperties(prototype, { [INSPECT]: { value: describe }, ...DEBUGGER_VIEW });
}

export function readFields(row: Handle): Record<string, unknown> {
  return fieldsOf(tableOf(row), (name) => row.$cells[name].get(row.$slot));
}

/** The link and the two slots that `row.connect(other)` means. */
function join(row: Handle, other: unknown, verb: string): [Link, Slot, Slot] {
  const table = tableOf(row);
  const operation = `${table.name}.${verb}`;
  const link = onlyLink(table, targetOf(table, other, operation), verb);
  startLinking(link);
  return [link, slotOf(row), slotIn(link.far, other, operation)];
}

function targetOf(table: Table, other: unknown, operation: string): Table {
  if (isRow(other)) return tableOf(other);
  if (typeof other !== "number") {
    throw new RulewrightError("invalid_value", `${operation} takes a row or a rowId, not ${show(other)}.`);
  }
  const target = table.tableSet.tableWithRow(other);
  if (!target) throw new RulewrightError("invalid_object_id", `${operation}: no row has the id ${other}.`);
  return target;
}

function isFirstEnd({ isParent, pairs, target, inverse }: Link): boolean {
  return pairs ? target.links[0] === inverse : isParent;
}

/** In a self-relationship, the row whose method is called is the parent, or at the end that was written first. */
function onlyLink(table: Table, target: Table, verb: string): Link {
  const links = table.links.filter(
    (link) => link.far.definition === target.definition && (link.far !== table || isFirstEnd(link)),
  );
  if (links.length === 1) return links[0];
  const message =
    links.length === 0
      ? `No relationship joins ${table.name} and ${target.name}, so ${verb} cannot be used on them.`
      : `Several relationships join ${table.name} and ${target.name}. Instead of ${verb}, use one of the links ${links.map(({ label }) => label).join(", ")}.`;
  throw new RulewrightError(links.length === 0 ? "invalid_object_type" : "invalid_argument", message);
}
