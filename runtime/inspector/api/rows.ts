import { NONE, type Slot } from "../../tables/arrays.js";
import type { SlotLists } from "../../tables/slot-lists.js";
import { Link } from "../../tables/relationship.js";
import { ALL, type Table } from "../../tables/table.js";
import { typeAndOrigin } from "../../field-types/index.js";
import { type Rows, ROWS_PER_PAGE, type RowsQuery } from "./protocol.js";
import { HttpError } from "./http-error.js";
import { search } from "./search.js";
import type { InspectedDatabase } from "./inspected-database.js";
import { cellValue, membersOf } from "./values.js";

interface Page {
  readonly slots: readonly Slot[];
  readonly offset: number;
  readonly total: number;
}

export async function rows(database: InspectedDatabase, query: RowsQuery): Promise<Rows> {
  const table = database.table(query.table);
  if (!query.search) return database.committed(() => browse(database, table, query));

  const matches = await search(database, table, query.search);
  return database.committed(() => {
    const all = matches();
    const offset = startOf(query.offset, all.length);
    return describe(database, table, {
      slots: all.slice(offset, offset + ROWS_PER_PAGE),
      offset,
      total: all.length,
    });
  });
}

function browse(database: InspectedDatabase, table: Table, { row, link: name, offset }: RowsQuery): Rows {
  if (row === undefined) return describe(database, table, pageOf(table.order, ALL, offset));
  const slot = database.slotOf(table, row);
  if (name === undefined) return describe(database, table, { slots: [slot], offset: 0, total: 1 });
  const link = table.links.find((each) => each.name === name && each.many);
  if (!link) throw new HttpError(404, `${database.nameOf(table)} has no to-many link ${name}.`);
  const page = pageOf(link.relationship.children, slot, offset);
  return describe(database, link.far, { ...page, slots: page.slots.map((each) => link.farRow(each)) });
}

/** An offset past the end gives the last page, since rows may have gone since the page was chosen. */
function startOf(offset = 0, total: number): number {
  return offset < total ? offset : Math.max(0, Math.ceil(total / ROWS_PER_PAGE) - 1) * ROWS_PER_PAGE;
}

/** One page of a linked list of rows, found by walking from whichever end of the list is nearer. */
function pageOf(
  { firsts, lasts, sizes, next, previous }: SlotLists,
  owner: Slot,
  wanted: number | undefined,
): Page {
  const total = sizes[owner];
  const offset = startOf(wanted, total);
  const isEarly = offset <= total / 2;
  const step = isEarly ? next : previous;
  let slot = isEarly ? firsts[owner] : lasts[owner];
  for (let steps = isEarly ? offset : total - 1 - offset; steps > 0; steps--) slot = step[slot];
  const slots: Slot[] = [];
  for (; slot !== NONE && slots.length < ROWS_PER_PAGE; slot = next[slot]) slots.push(slot);
  return { slots, offset, total };
}

function describe(database: InspectedDatabase, table: Table, { slots, offset, total }: Page): Rows {
  const members = membersOf(table);
  return {
    table: database.nameOf(table),
    columns: members.map((member) => ({
      name: member.name,
      type:
        member instanceof Link
          ? `→ ${database.nameOf(member.far)}${member.many ? "[]" : ""}`
          : typeAndOrigin(member.field),
    })),
    rows: slots.map((slot) => ({
      id: table.idAt(slot),
      values: members.map((member) => cellValue(database, member, slot)),
    })),
    offset,
    total,
  };
}
