import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { counted } from "../util/text.js";
import { declaredSchema } from "../tables/declared-schema.js";

/** A pair of a many-to-many counts as a link, not as a row. */
export function rowCount({ schema, tables }: Snapshot): number {
  return tables.reduce((sum, { ids }, i) => sum + (schema.tables[i].pairs ? 0 : ids.length), 0);
}

/** `3 rows in 2 tables` */
export function summary(snapshot: Snapshot): string {
  return `${counted(rowCount(snapshot), "row")} in ${counted(declaredSchema(snapshot.schema).tables.length, "table")}`;
}
