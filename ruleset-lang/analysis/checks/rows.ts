// How the rows of a plan are related to each other.

import { isMany, type Row } from "../model/plan.js";

/** A row and those that lead to it, back to the anchor or a scan. */
export function lineageOf(row: Row): Row[] {
  const rows: Row[] = [];
  for (let at: Row | undefined = row; at; at = at.step?.from) rows.push(at);
  return rows;
}

/** Whether `row` is `via`, or is reached from it. */
export function passesThrough(row: Row, via: Row): boolean {
  return lineageOf(row).includes(via);
}

/** Whether two rows of a plan are always one row of data: the same to-one steps lead to both from one row. */
export function isSameRow(first: Row, second: Row): boolean {
  const [a, b] = [withoutRoundTrip(first), withoutRoundTrip(second)];
  if (a === b) return true;
  return !!a.step && !isMany(a) && a.step.link === b.step?.link && isSameRow(a.step.from, b.step.from);
}

/** A to-one step back over the link that was just crossed leads to the row that it was crossed from. */
export function withoutRoundTrip(row: Row): Row {
  const previous = row.step && !isMany(row) ? withoutRoundTrip(row.step.from).step : undefined;
  return previous && previous.link === row.step!.link.inverse ? withoutRoundTrip(previous.from) : row;
}
