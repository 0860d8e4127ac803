import type { Snapshot } from "../persistence/snapshot/snapshot.js";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function rowCount({ tables }: Snapshot): number {
  return tables.reduce((sum, { ids }) => sum + ids.length, 0);
}

/** `3 rows in 2 tables` */
export function summary(snapshot: Snapshot): string {
  return `${counted(rowCount(snapshot), "row")} in ${counted(snapshot.tables.length, "table")}`;
}
