import type { TableLoss } from "../persistence/disk/losses.js";
import type { Salvage } from "../persistence/disk/salvage.js";
import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { counted } from "../util/text.js";

/** Says what a damaged store has lost, a line for each table. `repaired` is what was kept of the salvaged rows. */
export function describeLosses(salvage: Salvage, repaired: Snapshot): string[] {
  const { snapshot, isLastCommit, records, tables } = salvage;
  const lines = [
    isLastCommit
      ? "The store was damaged. Its last commit was found, but some of what it held may be lost."
      : "The store was damaged. This is the latest commit of which a trace was left; later ones may be lost.",
  ];
  if (records.rows.lost > 0) {
    const share = `${records.rows.lost} of ${records.rows.total} records are lost`;
    lines.push(`${share}, so rows may be missing, out of date or back after their removal.`);
  }
  tables.forEach((loss, table) => {
    const saved = repaired.tables[table].ids.length;
    const lost = loss.lost + snapshot.tables[table].ids.length - saved;
    const description = describeTable(saved, { ...loss, lost, isExact: loss.isExact && isLastCommit });
    lines.push(`Table ${snapshot.schema.tables[table].name}: ${description}.`);
  });
  const lostFirings = records.parked.lost + records.queued.lost;
  if (lostFirings > 0) {
    const share = `${lostFirings} of ${records.parked.total + records.queued.total} records of firings are lost`;
    lines.push(`${share}, so some rules will not fire.`);
  }
  return lines;
}

function describeTable(saved: number, { lost, isExact, outdated, revived }: TableLoss): string {
  const number = (count: number): string => count.toLocaleString("en-US");
  const lowerBound = lost > 0 ? `at least ${number(lost)}` : "an unknown number";
  const parts = [`${counted(saved, "row")} saved`, `${isExact ? number(lost) : lowerBound} lost`];
  if (outdated > 0) parts.push(`${number(outdated)} saved with older values`);
  if (revived > 0) parts.push(`${number(revived)} back after removal`);
  return parts.join(", ");
}
