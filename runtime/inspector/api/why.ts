import { explain } from "../../observe/why.js";
import type { Why } from "./protocol.js";
import { HttpError } from "./http-error.js";
import type { InspectedDatabase } from "./inspected-database.js";
import { cellValue, LENGTH, membersOf, writeOf } from "./values.js";

const MAX_CAUSES = 40;

export function why(database: InspectedDatabase, query: { table: string; row: number; field: string }): Why {
  const { trace, engine } = database;
  const table = database.table(query.table);
  const member = membersOf(table).find(({ name }) => name === query.field);
  if (!member) throw new HttpError(404, `${query.table} has no field or link ${query.field}.`);
  const slot = database.slotOf(table, query.row);
  const row = table.rows[slot];

  const all = explain(trace, engine.tableSet, row, member.name);
  const shown = all.length > MAX_CAUSES ? [...all.slice(0, MAX_CAUSES - 1), all.at(-1)!] : all;
  const latest = trace.writes.latest(
    0,
    trace.writes.ring.next,
    (write) => write.row === row && write.field === member.name && write.event !== "row_time",
  );
  return {
    value: cellValue(database, member, slot, LENGTH.full),
    entry: latest && trace.records.get(latest.record) && latest.record,
    causes: shown.map((cause) => {
      const rule =
        cause.rule === undefined ? undefined : engine.subscriptions.find(cause.ruleset!, cause.rule);
      return {
        ...writeOf(database, cause),
        rule: rule && database.positionOf(rule),
        truncated: cause.truncated,
      };
    }),
    omitted: all.length - shown.length,
  };
}
