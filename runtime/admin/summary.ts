import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { counted } from "../util/text.js";

export function rowCount({ tables }: Snapshot): number {
  return tables.reduce((sum, { ids }) => sum + ids.length, 0);
}

/** `3 rows in 2 tables` */
export function summary(snapshot: Snapshot): string {
  return `${counted(rowCount(snapshot), "row")} in ${counted(snapshot.tables.length, "table")}`;
}
