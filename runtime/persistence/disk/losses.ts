// Works out what the lost records of a damaged store held, from the two traces that they leave: the head's count
// of rows, and the list of ids at the start of a record, which damage further in does not touch.

import { positionOf, type Snapshot } from "../snapshot/snapshot.js";
import { unlessCorrupt } from "./errors.js";
import { type Head, rowCountsOf } from "./records.js";
import { decodeIds, type RowIds } from "./row-batch.js";

export interface TableLoss {
  /** Rows that are gone. */
  readonly lost: number;
  /** If false, `lost` is a lower bound. */
  readonly isExact: boolean;
  /** Rows that were saved from an older record than their last. */
  readonly outdated: number;
  /** Rows that are back, because the record of their removal is lost. */
  readonly revived: number;
}

/** A record as it was found. It has no payload if not even a damaged copy was. */
export interface FoundRecord {
  readonly isIntact: boolean;
  readonly payload: Buffer | undefined;
}

/** For each table of `saved`, which was built from the intact ones of the head's `records` of rows. */
export function tableLosses(head: Head, records: readonly FoundRecord[], saved: Snapshot): TableLoss[] {
  // The rows whose last write, or whose removal, was in a lost record.
  const affected = saved.tables.map(() => ({ written: new Set<number>(), removed: new Set<number>() }));
  let isEachIdentified = true;
  for (const { isIntact, payload } of records) {
    const rows = payload && plausibleIds(payload, saved);
    isEachIdentified &&= rows !== undefined;
    if (!rows) continue;
    const { written, removed } = affected[rows.table];
    for (const id of rows.ids) {
      if (isIntact) written.delete(id);
      else written.add(id);
    }
    for (const id of rows.removed) written.delete(id);
    if (!isIntact) for (const id of rows.removed) removed.add(id);
  }

  const counts = rowCountsOf(head);
  return saved.tables.map(({ ids }, table) => {
    const countSaved = (among: Set<number>): number =>
      [...among].filter((id) => positionOf(ids, id) >= 0).length;
    const { written, removed } = affected[table];
    const [outdated, revived] = [countSaved(written), countSaved(removed)];
    const lost = counts ? Math.max(0, counts[table] - ids.length + revived) : written.size - outdated;
    return { lost, isExact: counts !== undefined || isEachIdentified, outdated, revived };
  });
}

/** No checksum vouches for a damaged record, so its ids count only if they could be the store's. */
function plausibleIds(payload: Buffer, { tables, nextId }: Snapshot): RowIds | undefined {
  const rows = unlessCorrupt(() => decodeIds(payload));
  const isId = (id: number): boolean => Number.isInteger(id) && id > 0 && id < nextId;
  return rows && rows.table < tables.length && [...rows.ids, ...rows.removed].every(isId) ? rows : undefined;
}
