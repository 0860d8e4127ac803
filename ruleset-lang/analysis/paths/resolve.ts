// Chooses the row that a path starts at, and the links that it crosses from there.

import type { Link, Table } from "../../schema/schema.js";
import { ambiguousRow, type Candidate, noRoute, tiedRoutes } from "../../diagnostics/ruleset/paths.js";
import type { Report } from "../../syntax/tree.js";
import type { Row } from "../model/plan.js";
import type { Tag } from "../model/result.js";
import { type Route, spell } from "../model/routes.js";
import type { PathEnd, Scope } from "../names/scope.js";
import type { Step, WrittenPath } from "./steps.js";

/** One link crossed, or a scan if there is no link. */
export interface Hop {
  readonly table: Table;
  readonly link?: Link;
  /** Whether the path names the table, rather than passing through it. */
  isNamed: boolean;
  readonly tags: Tag[];
}

/** A path with its start chosen and every link filled in. */
export interface ResolvedPath {
  /** The row that it starts at. A scan has none. */
  readonly base?: Row;
  /** Tags that turn out to name `base`. */
  readonly baseTags: Tag[];
  readonly hops: Hop[];
}

interface PathStart {
  readonly base: Row;
  readonly route: Route;
}

/** @param endsInOwnLoop whether the last step opens a loop of its own, as that of a `for` head does */
export function resolvePath(
  path: WrittenPath,
  endsInOwnLoop: boolean,
  scope: Scope,
  report: Report,
): ResolvedPath | undefined {
  const [first, ...rest] = path.steps;
  const opensOwnLoop = first.tags.length > 0 || (endsInOwnLoop && rest.length === 0);
  const start = path.tag
    ? path.tag.row && { base: path.tag.row, route: [] }
    : !path.isScan && findStart(path, opensOwnLoop, scope, report);
  if (!start && !path.isScan) return undefined;

  const resolved: ResolvedPath = start
    ? { base: start.base, baseTags: [], hops: [] }
    : { baseTags: [], hops: [{ table: first.table, isNamed: true, tags: [] }] };
  appendRoute(resolved, start ? start.route : [], first);
  for (const [i, step] of rest.entries()) {
    const from = path.steps[i].table;
    const routes = step.link ? [[step.link]] : routesBetween(from, step.table, scope);
    if (routes.length !== 1) return reportRoutes(routes, from, path, step, scope, report);
    appendRoute(resolved, routes[0], step);
  }
  return resolved;
}

function appendRoute({ hops, baseTags }: ResolvedPath, route: Route, { tags }: Step): void {
  for (const link of route) hops.push({ table: link.to, link, isNamed: false, tags: [] });
  const last = hops.at(-1);
  if (last) last.isNamed = true;
  (last?.tags ?? baseTags).push(...tags);
}

/** `person->person` means a relationship of the table to itself, if it has one. That leads both ways, so it ties. */
function routesBetween(from: Table, to: Table, { rule }: Scope): Route[] {
  const loops = from === to ? from.links.filter((link) => link.to === to) : [];
  return loops.length > 0 ? loops.map((link) => [link]) : rule.file.vocabulary.routes.between(from, to);
}

function findStart(
  path: WrittenPath,
  opensOwnLoop: boolean,
  scope: Scope,
  report: Report,
): PathStart | undefined {
  const { anchor, file } = scope.rule;
  const { table } = path.steps[0];
  const heads = scope.frame
    .outward()
    .map(({ ends }) => ends)
    .filter(({ length }) => length > 0);
  const from = (ends: readonly PathEnd[], route: Route): PathStart | undefined => {
    const rows = new Map(
      ends.filter(({ isTagged }) => !isTagged).map(({ row, at }) => [row, file.spanOf(at)]),
    );
    if (rows.size < 2) return { base: ends.at(-1)!.row, route };
    report(ambiguousRow, path.parts[0].name, ends[0].row.table.name, [...rows.values()]);
    return undefined;
  };

  for (const ends of opensOwnLoop ? [] : heads) {
    const untagged = ends.filter(({ row, isTagged }) => row.table === table && !isTagged);
    if (untagged.length > 0) return from(untagged, []);
  }
  if (!anchor) return undefined;
  const routes = file.vocabulary.routes.between(anchor.table, table);
  for (const ends of heads) {
    // Of a head's several ends, the one that is nearest to the table leads on.
    let nearest: { end: PathEnd; route: Route } | undefined;
    for (const end of ends) {
      const route =
        routes.length === 1
          ? remainder(routes[0], end.row.table)
          : routeFromHead(end, table, opensOwnLoop, scope);
      if (route && route.length <= (nearest?.route.length ?? Infinity)) nearest = { end, route };
    }
    if (nearest)
      return from(
        ends.filter(({ row }) => row.table === nearest.end.row.table),
        nearest.route,
      );
  }
  if (routes.length === 1) return { base: anchor, route: routes[0] };
  return reportRoutes(routes, anchor.table, path, path.steps[0], scope, report);
}

/** What is left of a route after a table that lies strictly within it. */
function remainder(route: Route, table: Table): Route | undefined {
  const at = route.findIndex(({ from }) => from === table);
  return at > 0 ? route.slice(at) : undefined;
}

/** A head's single shortest route. A step that opens its own loop cannot stay on the head's row. */
function routeFromHead(
  { row }: PathEnd,
  table: Table,
  opensOwnLoop: boolean,
  { rule }: Scope,
): Route | undefined {
  const routes = rule.file.vocabulary.routes.between(row.table, table);
  return routes.length === 1 && !(opensOwnLoop && row.table === table) ? routes[0] : undefined;
}

function reportRoutes(
  routes: readonly Route[],
  from: Table,
  path: WrittenPath,
  step: Step,
  { rule: { file } }: Scope,
  report: Report,
): undefined {
  const { parts, isBare } = path;
  const { name, prefix } = parts[step.at];
  const isFirst = step === path.steps[0];
  const owner = isFirst && isBare ? `${step.table.name}.` : "";
  const written = {
    start: prefix?.tag?.start ?? name.start,
    end: parts[Math.min(path.length, parts.length - 1)].name.end,
  };
  if (routes.length === 0) return void report(noRoute, name, from, step.table, owner + file.textOf(written));

  const before = isFirst ? "" : file.textOf({ start: parts[0].name.start, end: parts[step.at - 1].name.end });
  const candidates = routes.map((route): Candidate => {
    // The table and the arrow before it are there already.
    const links = spell(route).slice(0, -`->${step.table.name}`.length);
    const insertion = isFirst ? `${from.name}${links}->${owner}` : links;
    const canBeWritten = route.every((link) => !link.hidden || isOnlyLink(link));
    return {
      path: `${before}${insertion}${isFirst ? "" : "->"}${file.textOf(written)}`,
      insertion: canBeWritten ? insertion : undefined,
      first: route[0],
    };
  });
  report(
    tiedRoutes,
    name,
    from,
    step.table,
    candidates,
    isFirst ? written.start : parts[step.at - 1].name.end,
  );
  return undefined;
}

function isOnlyLink(link: Link): boolean {
  return link.from.links.every((other) => other === link || other.to !== link.to);
}
