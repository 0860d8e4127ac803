// What VS Code's debugger shows of a row, in place of its slot. It forbids side effects, and to V8 those include
// reading an import, making a container and most of the standard library. So nothing here does any of that.

import type { Handle } from "./handle.js";

export const DEBUGGER_VIEW: PropertyDescriptorMap = {
  [Symbol.for("debug.description")]: { value: describe },
  [Symbol.for("debug.properties")]: { value: readMembers },
};

function describe(this: Handle): string {
  const { $table, $live } = this.$cells;
  return `${$table.name} row ${$live ? $table.idAt(this.$slot) : this.$slot}`;
}

function readMembers(this: Handle): object {
  const { $cells, $slot } = this;
  const members: Record<string, unknown> = {};
  for (const column of $cells.$table.columns)
    members[column.name] = ($cells.$live ? column : $cells[column.name]).get($slot);
  for (const link of $cells.$table.links) {
    const { name, many, isParent, relationship, far } = link;
    if (name === undefined || !$cells.$live) continue;
    const { parents, children } = relationship;
    const rows = [];
    if (!isParent) rows.push(far.rows[parents[$slot]]);
    else
      for (let slot = children.firsts[$slot]; slot > 0; slot = children.next[slot])
        rows.push(far.rows[link.pairs ? link.pairs.onward.relationship.parents[slot] : slot]);
    members[name] = many ? rows : (rows[0] ?? null);
  }
  return members;
}
