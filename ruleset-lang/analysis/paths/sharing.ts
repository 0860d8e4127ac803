// Finds the open loops that a path shares, and opens the rest.

import { MAX_NESTING } from "../../source-files/limits.js";
import { TooDeep } from "../../syntax/tokenize.js";
import type { Hop, ResolvedPath } from "./resolve.js";
import type { Row } from "../model/plan.js";
import type { Frame, Scope } from "../names/scope.js";
import { isSingletonStep } from "../model/routes.js";

export interface SharedPrefix {
  /** The last row that the path has in common with others. A new scan has none. */
  readonly row: Row | undefined;
  /** How many of its hops lead there. */
  readonly hops: number;
}

/** The open row that is furthest along a path, and the innermost of several. */
export function findShared({ base, hops }: ResolvedPath, endsInOwnLoop: boolean, frame: Frame): SharedPrefix {
  const tagged = hops.findIndex(({ tags }) => tags.length > 0);
  const frames = frame.outward();
  let best: SharedPrefix = { row: base, hops: 0 };
  let isSameStatement = true;
  for (const open of frames) {
    // The paths in one aggregate share even their last steps with each other.
    const untagged = endsInOwnLoop && open !== frame ? hops.length - 1 : hops.length;
    const limit = tagged < 0 ? untagged : tagged;
    // A `/` in a body is always a new scan.
    for (const row of base || isSameStatement ? [...open.optionalRows, ...open.rows].reverse() : []) {
      const count = hopsTo(row, base, hops);
      if (count <= best.hops || count > limit) continue;
      if (hops[count - 1].isNamed || frames.some(({ named }) => named.has(row))) best = { row, hops: count };
    }
    isSameStatement &&= open.continuesStatement;
  }
  // An optional step shows the way, but its row may be missing, so each path takes that step for itself.
  while (best.hops > 0 && best.row!.isOptional) best = { row: best.row!.step!.from, hops: best.hops - 1 };
  return best;
}

/** How many of the hops lead from `base` to `row`, or 0 if they do not lead there. */
function hopsTo(row: Row, base: Row | undefined, hops: readonly Hop[]): number {
  const rows: Row[] = [];
  for (let at: Row | undefined = row; at !== base; at = at.step?.from) {
    if (!at || rows.push(at) > hops.length) return 0;
  }
  const isSame = rows.reverse().every(({ step, table, isScan }, i) => {
    return hops[i].link ? step?.link === hops[i].link : isScan && table === hops[i].table;
  });
  return isSame ? rows.length : 0;
}

/** Opens the hops that are not shared in the scope's frame, and gives the row that the path ends at. */
export function openRows(
  { base, baseTags, hops }: ResolvedPath,
  shared: SharedPrefix,
  { rule, frame }: Scope,
): Row {
  for (const tag of baseTags) tag.row = base;
  let row = shared.row;
  for (const { table, link, tags, isOptional } of hops.slice(shared.hops)) {
    const source = link ? row! : rule.anchor;
    if (source) source.isUsed = true;
    if (link && !isSingletonStep(link)) rule.read(link.from, link);
    const name = tags[0]?.name.text ?? table.name;
    row = { table, name, step: link && { from: row!, link }, isScan: !link, isOptional, isUsed: false };
    for (const tag of tags) tag.row = row;
    rule.tables.add(table);
    const rows = isOptional && tags.length === 0 ? frame.optionalRows : frame.rows;
    if (rows.push(row) > MAX_NESTING) throw new TooDeep(frame.reach);
  }
  let along: Row | undefined = row;
  for (const { isNamed } of hops.toReversed()) {
    if (isNamed) frame.named.add(along!);
    along = along!.step?.from;
  }
  if (hops.length === 0) frame.named.add(row!);
  return row!;
}
