import { type Candidate, noRoute, tiedRoutes } from "../../diagnostics/ruleset/paths.js";
import type { Link, Table } from "../../schema/schema.js";
import type { Report } from "../../syntax/tree.js";
import { type Route, spell } from "../model/routes.js";
import type { Scope } from "../names/scope.js";
import type { Step, WrittenPath } from "./steps.js";

/** Reports a step that no route leads to, or several. Each of those is offered as a path to paste. */
export function reportRoutes(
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
