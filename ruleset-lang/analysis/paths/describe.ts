// What later paths, the checks and the editor are told about a path once its rows are open.

import { isMany, type Row } from "../model/plan.js";
import type { PathInfo } from "../model/result.js";
import { spell } from "../model/routes.js";
import type { PathEnd } from "../names/scope.js";
import type { ResolvedPath } from "./resolve.js";
import type { SharedPrefix } from "./sharing.js";
import { rangeOfPath, type WrittenPath } from "./steps.js";

export function endOf(path: WrittenPath, { hops, stepEnds }: ResolvedPath, row: Row): PathEnd {
  const [first, ...steps] = stepEnds.map((count) => {
    let along = row;
    for (let left = hops.length - count; left > 0; left--) along = along.step!.from;
    return along;
  });
  return { row, first, steps, isTagged: path.steps.at(-1)!.tags.length > 0, at: rangeOfPath(path) };
}

export function describe(
  path: WrittenPath,
  { base, hops, repeatsHead }: ResolvedPath,
  shared: SharedPrefix,
  row: Row,
): PathInfo {
  const links = hops.map(({ link }) => link).filter((link) => link !== undefined);
  let isWithinLoop = false;
  for (let at = shared.row; at; at = at.step?.from) isWithinLoop ||= isMany(at);
  const opens = hops.slice(shared.hops).some(({ link }) => !link || link.many);
  const { start, end } = rangeOfPath(path);
  return {
    start,
    end,
    row,
    route: (path.tag?.name.text ?? base?.name ?? `/${hops[0].table.name}`) + spell(links),
    isImplicit:
      path.isBare ||
      links.length > path.steps.filter(({ link }) => link).length ||
      (!path.tag && !path.isScan && isWithinLoop),
    repeatsHead,
    loop: opens ? "opens" : isWithinLoop ? "shares" : "none",
  };
}
