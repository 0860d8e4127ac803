// Chooses the row that a path starts at, when it starts with a table: the anchor, or an enclosing head's row.

import type { Table } from "../../schema/schema.js";
import { isMany, type Row } from "../model/plan.js";
import type { Route } from "../model/routes.js";
import type { Frame, PathEnd, Scope } from "../names/scope.js";

export type PathStart =
  /** `route` leads from `base` to the path's first table. */
  | { readonly kind: "row"; readonly base: Row; readonly route: Route; readonly repeatsHead?: boolean }
  /** One head ends in several rows that would do. */
  | { readonly kind: "ambiguous"; readonly ends: readonly PathEnd[] }
  /** There is no route from the anchor, or more than one. */
  | { readonly kind: "no single route"; readonly routes: readonly Route[] };

/**
 * There is no answer if it takes the anchor, and a mistake hides that.
 * @param opensOwnLoop whether the step gets a new loop, and so cannot stay on a head's row
 */
export function findStart(table: Table, opensOwnLoop: boolean, scope: Scope): PathStart | undefined {
  const { anchor } = scope.rule;
  const heads = headsAround(scope);
  for (const ends of opensOwnLoop ? [] : heads) {
    const untagged = ends.filter(({ row, isTagged }) => row.table === table && !isTagged);
    if (untagged.length > 0) return startAt(untagged, []);
  }
  if (!anchor) return undefined;
  const routes = scope.rule.file.vocabulary.routes.between(anchor.table, table);
  for (const ends of heads) {
    // Of a head's several ends, the one that is nearest to the table leads on.
    let nearest: { from: Table; route: Route } | undefined;
    for (const { table: from } of ends.map(({ row }) => row)) {
      const route =
        routes.length === 1 ? remainder(routes[0], from) : routeFromHead(from, table, opensOwnLoop, scope);
      if (route && route.length <= (nearest?.route.length ?? Infinity)) nearest = { from, route };
    }
    const candidates = ends.filter(({ row }) => row.table === nearest?.from);
    if (nearest) return startAt(candidates, nearest.route);
  }
  return routes.length === 1
    ? { kind: "row", base: anchor, route: routes[0] }
    : { kind: "no single route", routes };
}

/** The ends of each enclosing head, innermost first. A row that may be missing never hides one that is there. */
function headsAround({ rule, frame }: Scope): PathEnd[][] {
  const heads = frame.outward().map(({ ends }) => ends);
  const isTaken = (table: Table, depth: number): boolean =>
    table === rule.anchor?.table ||
    heads.slice(depth).some((ends) => ends.some(({ row }) => row.table === table && !row.isOptional));
  return heads.map((ends, depth) => ends.filter(({ row }) => !row.isOptional || !isTaken(row.table, depth)));
}

function startAt(ends: readonly PathEnd[], route: Route): PathStart {
  const untagged = new Map(ends.filter(({ isTagged }) => !isTagged).map((end) => [end.row, end]));
  return untagged.size < 2
    ? { kind: "row", base: ends.at(-1)!.row, route }
    : { kind: "ambiguous", ends: [...untagged.values()] };
}

/** What is left of a route after a table that lies strictly within it. */
function remainder(route: Route, table: Table): Route | undefined {
  const at = route.findIndex(({ from }) => from === table);
  return at > 0 ? route.slice(at) : undefined;
}

/** The single shortest route from a head's table, if there is one. */
function routeFromHead(from: Table, to: Table, opensOwnLoop: boolean, { rule }: Scope): Route | undefined {
  const routes = rule.file.vocabulary.routes.between(from, to);
  return routes.length === 1 && !(opensOwnLoop && from === to) ? routes[0] : undefined;
}

/** One of a path's steps after its first. */
export interface OnwardStep {
  readonly route: Route;
  /** When it goes on from a head that has taken the same step, instead of meaning that head's row. */
  readonly goesFurther: "always" | "if to-many" | "never";
}

/**
 * Under `if (manager.bonus === 0)`, `employee` is the manager, so `findStart` would make `manager.bonus` that of
 * the manager's manager. A path that repeats a head's steps starts where the head's path did instead.
 */
export function startOfRepeatedHead(
  usual: PathStart,
  onward: readonly OnwardStep[],
  { frame }: Scope,
): PathStart | undefined {
  const base = usual.kind === "row" ? usual.base : undefined;
  const taken = usual.kind === "ambiguous" ? usual.ends[0].row : base;
  if (!taken || onward.length === 0) return undefined;
  for (const head of frame.outward()) {
    const end = head.ends.findLast((each) => isRepeated(each, onward));
    if (!end) continue;
    if (end.first === base) return undefined;
    // A head in between may have ended in the same table too. Only a scan there is a deliberate new start.
    const hidesItsStart = end.row.table === end.first.table && !end.isTagged && !end.row.isOptional;
    if (opens(head, taken) || (hidesItsStart && !taken.isScan))
      return { kind: "row", base: end.first, route: [], repeatsHead: true };
  }
  return undefined;
}

function opens({ rows, optionalRows }: Frame, row: Row): boolean {
  return rows.includes(row) || optionalRows.includes(row);
}

/** Whether a path begins with whole steps that the head's path begins with too, and means the same rows by them. */
function isRepeated(end: PathEnd, onward: readonly OnwardStep[]): boolean {
  const rows: Row[] = [];
  for (let row = end.row; row !== end.first; row = row.step!.from) rows.unshift(row);
  let [count, isSame] = [0, false];
  for (const { route, goesFurther } of onward) {
    if (!route.every((link, i) => rows[count + i]?.step!.link === link)) break;
    count += route.length;
    const hasLoop = rows.slice(0, count).some(isMany);
    if (goesFurther === "always" || (goesFurther === "if to-many" && hasLoop)) return false;
    isSame ||= count > 0 && end.steps.includes(rows[count - 1]);
  }
  return isSame;
}
