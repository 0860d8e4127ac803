// An aggregate whose paths have no to-many step.

import ts from "#typescript";
import { singleRowAggregate } from "../../diagnostics/ruleset/row-warnings.js";
import type { Link } from "../../schema/schema.js";
import { isForm } from "../../syntax/tree.js";
import { type Aggregate, isMany, type Row } from "../model/plan.js";
import { contains } from "../names/nodes.js";
import type { CheckedRule, Edit, Path } from "./checked-rule.js";

/** With a to-one step, these ask whether its row is there, which is a fair use. */
const TESTS: readonly Aggregate["name"][] = ["count", "some", "every"];

export function checkSingleRowAggregates(rule: CheckedRule): void {
  for (const { construct, expression } of rule.heads) {
    if (construct.kind !== "aggregate" || construct.rows.some(isMany)) continue;
    const paths = rule.pathsIn(expression);
    const hasStep = construct.rows.length > 0 || paths.some(({ row }) => row.isOptional);
    if (hasStep && TESTS.includes(construct.name)) continue;
    if (paths.length === 0 || mayHoldMany(construct, expression)) continue;

    const ofAnchor = paths.filter(({ row }) => row === rule.anchor);
    const starts = ofAnchor.length > 0 && !hasStep ? widerStarts(construct, rule) : [];
    const fixes = starts.map((start) =>
      rule.fix(`Go over '${start}'`, ...ofAnchor.map((path) => restart(path, start, rule))),
    );
    const example =
      starts.length > 0 ? restart({ ...ofAnchor[0], shorthand: undefined }, starts[0], rule).text : undefined;
    rule.report(singleRowAggregate, construct, construct.name, describe(paths[0].row, rule), example, fixes);
  }
}

/** Whether the argument may be an array or a container, over whose elements the aggregate ranges. */
function mayHoldMany({ elements }: Aggregate, argument: ts.Expression): boolean {
  if (elements !== "maybe") return elements !== undefined;
  return contains(argument, (node) =>
    ts.isCallExpression(node)
      ? !/^(?:Math\.\w+|Number|BigInt)$/.test(node.expression.getText())
      : ts.isElementAccessExpression(node),
  );
}

function describe(row: Row, rule: CheckedRule): string {
  if (row === rule.anchor)
    return `the ${row.table.name} that ${isForm(rule.draft.event) ? `this '${rule.draft.event}' is about` : "fired the rule"}`;
  return `${isMany(row) ? "the current" : "one"} ${row.table.name}`;
}

/** Paths to several rows of the anchor's table: the children of each of its parents, and a scan. */
function widerStarts(aggregate: Aggregate, rule: CheckedRule): string[] {
  const { table } = rule.anchor;
  const { routes } = rule.file.vocabulary;
  // In `cart.total = sum(line.price)`, the parent that was meant is the one named just before.
  const before = rule.paths.filter(({ end }) => end <= aggregate.start).sort((a, b) => a.end - b.end);
  const lastNamed = ({ to }: Link): number => before.findLastIndex(({ row }) => row.table === to);
  const parents = table.links
    .filter((link) => !link.many && !link.hidden && link.inverse.many)
    .sort((a, b) => lastNamed(b) - lastNamed(a));
  const siblings = parents.flatMap(({ name, to, inverse }) => {
    if (to !== table && routes.between(table, to).length === 1) return `${to.name}->${table.name}`;
    return inverse.hidden ? [] : `${table.name}.${name}->${to.name}.${inverse.name}->${table.name}`;
  });
  return [...siblings, `/${table.name}`];
}

function restart(path: Path, start: string, rule: CheckedRule): Edit {
  return rule.replacePath(path, path.member ? `${start}.${path.member.text}` : start);
}
