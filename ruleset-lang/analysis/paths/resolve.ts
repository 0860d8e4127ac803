// Fills in the links that a path crosses, from the row that it starts at.

import { ambiguousRow, nullTest } from "../../diagnostics/ruleset/paths.js";
import type { Link, Table } from "../../schema/schema.js";
import type { Report } from "../../syntax/tree.js";
import type { Row } from "../model/plan.js";
import type { Tag } from "../model/result.js";
import type { Route } from "../model/routes.js";
import { isBeforeQuestionDot } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { rangeOfChain } from "./chain.js";
import { reportRoutes } from "./route-errors.js";
import { findStart, type OnwardStep, type PathStart, startOfRepeatedHead } from "./starts.js";
import type { Step, WrittenPath } from "./steps.js";

/** One link crossed, or a scan if there is no link. */
export interface Hop {
  readonly table: Table;
  readonly link?: Link;
  /** Whether the path names the table, rather than passing through it. */
  isNamed: boolean;
  isOptional: boolean;
  readonly tags: Tag[];
}

/** A path with its start chosen and every link filled in. */
export interface ResolvedPath {
  /** The row that it starts at. A scan has none. */
  readonly base?: Row;
  /** Tags that turn out to name `base`. */
  readonly baseTags: Tag[];
  readonly hops: Hop[];
  /** For each written step, how many of the hops lead to its row. */
  readonly stepEnds: number[];
  readonly repeatsHead: boolean;
}

/**
 * Whether a path's last step gets a loop of its own. That of a `for` head does `always`. Among several paths in an
 * aggregate, a to-one step gains nothing by one, so it can still mean the row of a head that it repeats.
 */
export type OwnLoop = OnwardStep["goesFurther"];

export function resolvePath(
  path: WrittenPath,
  ownLoop: OwnLoop,
  scope: Scope,
  report: Report,
): ResolvedPath | undefined {
  const [first, ...rest] = path.steps;
  const choices = rest.map((step, i) =>
    step.link ? [[step.link]] : routesBetween(path.steps[i].table, step.table, scope),
  );
  const unresolved = choices.findIndex(({ length }) => length !== 1);
  const onward = choices.slice(0, unresolved < 0 ? undefined : unresolved).map(([route], i): OnwardStep => {
    const own = i === rest.length - 1 ? ownLoop : "never";
    return { route, goesFurther: own === "never" && rest[i].tags.length > 0 ? "if to-many" : own };
  });
  const opensOwnLoop = first.tags.length > 0 || (ownLoop !== "never" && rest.length === 0);
  const start = path.isScan ? undefined : startOf(path, opensOwnLoop, onward, scope, report);
  if (!start && !path.isScan) return undefined;
  if (unresolved >= 0)
    return reportRoutes(
      choices[unresolved],
      path.steps[unresolved].table,
      path,
      rest[unresolved],
      scope,
      report,
    );

  const resolved: ResolvedPath = {
    base: start?.base,
    baseTags: [],
    hops: start ? [] : [{ table: first.table, isNamed: true, isOptional: false, tags: [] }],
    stepEnds: [],
    repeatsHead: start?.repeatsHead === true,
  };
  appendRoute(resolved, start?.route ?? [], first);
  for (const [i, step] of rest.entries()) appendRoute(resolved, onward[i].route, step);
  return markOptionalHops(path, resolved, scope, report) ? resolved : undefined;
}

function startOf(
  path: WrittenPath,
  opensOwnLoop: boolean,
  onward: readonly OnwardStep[],
  scope: Scope,
  report: Report,
): Extract<PathStart, { kind: "row" }> | undefined {
  const { anchor, file } = scope.rule;
  if (path.tag) return path.tag.row && { kind: "row", base: path.tag.row, route: [] };
  const [first] = path.steps;
  const usual = findStart(first.table, opensOwnLoop, scope);
  if (!usual) return undefined;
  const needsNewLoop = first.tags.length > 0 && first.table !== anchor?.table;
  const start = (needsNewLoop ? undefined : startOfRepeatedHead(usual, onward, scope)) ?? usual;
  if (start.kind === "no single route")
    return reportRoutes(start.routes, anchor!.table, path, first, scope, report);
  if (start.kind === "ambiguous") {
    const ends = start.ends.map(({ at }) => file.spanOf(at));
    return void report(ambiguousRow, path.parts[0].name, start.ends[0].row.table.name, ends);
  }
  // A head's `coupon?.off` has not made sure that there is a coupon, so the body takes that step again.
  let { base, route } = start;
  for (; base.isOptional; base = base.step!.from) route = [base.step!.link, ...route];
  return { ...start, base, route };
}

function appendRoute({ hops, baseTags, stepEnds }: ResolvedPath, route: Route, { tags }: Step): void {
  for (const link of route) hops.push({ table: link.to, link, isNamed: false, isOptional: false, tags: [] });
  const last = hops.at(-1);
  if (last) last.isNamed = true;
  (last?.tags ?? baseTags).push(...tags);
  stepEnds.push(hops.length);
}

/**
 * `?.` covers the step before it, with the tables that were filled in, and the rest of the path. In front of a
 * to-many step it changes nothing, since a missing row has no rows behind it. Tells whether each `?.` is in place.
 */
function markOptionalHops(
  path: WrittenPath,
  { hops, stepEnds }: ResolvedPath,
  scope: Scope,
  report: Report,
): boolean {
  const { steps, parts, isBare } = path;
  const afterLoops = hops.findLastIndex(({ link }) => !link || link.many) + 1;
  for (const [i, { isOptional, at }] of steps.entries()) {
    if (!isOptional) continue;
    // A bare link leaves out its owner, so the way to that is part of its step.
    const [from, to] = [i === 0 || (isBare && at === 0) ? 0 : stepEnds[i - 1], stepEnds[i]];
    if (to > from && hops[to - 1].link?.many !== false) {
      const written = rangeOfChain(
        parts,
        parts.findIndex(({ node }, n) => n >= at && isBeforeQuestionDot(node)),
      );
      report(nullTest, written, scope.rule.file.textOf(written), undefined);
      return false;
    }
    if (to < afterLoops || scope.frame.kind === "for") continue;
    for (const hop of hops.slice(Math.max(from, afterLoops))) hop.isOptional = true;
  }
  return true;
}

/** `person->person` means a relationship of the table to itself, if it has one. That leads both ways, so it ties. */
function routesBetween(from: Table, to: Table, { rule }: Scope): Route[] {
  const loops = from === to ? from.links.filter((link) => link.to === to) : [];
  return loops.length > 0 ? loops.map((link) => [link]) : rule.file.vocabulary.routes.between(from, to);
}
