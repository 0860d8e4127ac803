import { stringify } from "csv-stringify/sync";
import type { Progress } from "../persistence/snapshot/snapshot-store.js";
import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { toCell } from "./csv-cells.js";
import { linkColumnValues } from "./csv-links.js";

const ROWS_AT_ONCE = 1000;
/** Quotes mark an empty string, and keep a cell whole in a spreadsheet that splits at another sign. */
const OPTIONS = { quoted_match: /^$|[;|\p{Cc}]/u };

/** A table's fields and required links. The column of ids comes first, so that no row is ever an empty line. */
export function* writeCsv(snapshot: Snapshot, table: number, onProgress: Progress): Generator<string> {
  const { schema, tables } = snapshot;
  const links = linkColumnValues(snapshot, table);
  const names = [...schema.tables[table].fields.map(({ name }) => name), ...links.map(([name]) => name)];
  const { ids, fields } = tables[table];
  yield stringify([[names.includes("rowId") ? "$rowId" : "rowId", ...names]]);
  for (let start = 0; start < ids.length; start += ROWS_AT_ONCE) {
    const some = ids.slice(start, start + ROWS_AT_ONCE);
    yield stringify(
      some.map((id, i) => [
        id,
        ...fields.map((column, f) => toCell(schema.tables[table].fields[f], column[start + i])),
        ...links.map(([, linked]) => linked[start + i]),
      ]),
      OPTIONS,
    );
    onProgress(start + some.length, ids.length);
  }
}
