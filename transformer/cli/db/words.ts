import type { Image } from "../../../runtime/persistence/snapshot/snapshot.js";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function rowCount({ tables }: Image): number {
  return tables.reduce((sum, { ids }) => sum + ids.length, 0);
}

/** `3 rows in 2 tables` */
export function summary(image: Image): string {
  return `${counted(rowCount(image), "row")} in ${counted(image.tables.length, "table")}`;
}
