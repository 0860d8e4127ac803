// An aggregate whose value the runtime keeps becomes a call with its owner, and its argument as a function of the rows.

import type { RunningPlan } from "../../../ruleset-lang/analysis/model/form.js";
import type { Aggregate, Row } from "../../../ruleset-lang/analysis/model/plan.js";
import type { RulePrinter } from "./printer.js";
import { isSingletonStep } from "../../../ruleset-lang/analysis/model/routes.js";
import { isManyToMany } from "../../../ruleset-lang/schema/schema.js";

export function printRunningAggregate(plan: RunningPlan, printer: RulePrinter): void {
  const { aggregate, owner, rows, used } = plan;
  const { rewriter, names, rule } = printer;
  const method = aggregate.name === "sum" && aggregate.isBigInt ? "bigSum" : aggregate.name;
  const callee = `${names.fresh("$running")}[${rule.form!.running.indexOf(plan)}]!.${method}`;
  // A value that belongs to the whole database has no use for an owner. The anchor stands in, so that it is not unused.
  const call = `${callee}(${ownerCode(owner ?? rule.anchor!, printer)}, `;
  if (aggregate.shape === "presence" && aggregate.name === "count")
    return rewriter.replace(aggregate.end, `${call}() => true)`);

  const opened = [owner, ...rows].filter(
    (row): row is Row => row !== undefined && used.has(row) && !printer.rows.find(row),
  );
  for (const row of opened) printer.rows.open(row);
  const parameters = [owner, ...withPairs(rows)].map((row, position) =>
    row && used.has(row) ? `${printer.row(row)}: ${names.rowClass(row.table)}` : names.fresh(`_$${position}`),
  );
  const [before, after] = conversionFor(aggregate);
  rewriter.replace(aggregate.argument.start, `${call}(${parameters.join(", ")}) => ${before}`);
  printer.through(aggregate.argument.end);
  rewriter.replace(aggregate.end, `${after}${typeArgument(aggregate)})`);
  printer.rows.close(opened);
}

/** What the runtime has to know of the argument's type: a decimal's places, or an enum's order. */
function typeArgument({ name, isBigInt, places, order }: Aggregate): string {
  if (name === "min" || name === "max") return order ? `, ${JSON.stringify(order)}` : "";
  return (name === "sum" || name === "avg") && !isBigInt && places !== undefined ? `, ${places}` : "";
}

/** The rows of the runtime's loops. Before each row that a many-to-many reaches is its pair, which has no variable. */
export function withPairs(rows: readonly Row[]): (Row | undefined)[] {
  return rows.flatMap((row) => (row.step && isManyToMany(row.step.link) ? [undefined, row] : [row]));
}

/** The owner may lie behind to-one steps that the aggregate itself takes. With no row there, it ranges over nothing. */
function ownerCode(row: Row, printer: RulePrinter): string {
  const name = printer.rows.find(row);
  if (name || !row.step) return name ?? printer.mistake;
  const { from, link } = row.step;
  const holder = ownerCode(from, printer);
  const isOpen = printer.rows.find(from) !== undefined;
  if (!link.hidden) return `${holder}${isOpen ? "" : "?"}.${link.name}`;
  const { names } = printer;
  if (isSingletonStep(link)) return `${names.runtime}.singleton(${holder}, ${names.rowClass(row.table)})`;
  const step = `${names.runtime}.holder(${holder}${isOpen ? "" : "!"}, ${names.rowClass(row.table)}, ${JSON.stringify(link.inverse.name)})`;
  return isOpen ? step : `(${holder} && ${step})`;
}

/** The runtime's `count` passes over `false`, `null` and `undefined`. A condition fails as any falsy value, and a field never does. */
function conversionFor({ name, shape }: Aggregate): [before: string, after: string] {
  if (name !== "count" || shape === "other") return ["(", ")"];
  return shape === "condition" ? ["!!(", ")"] : ["(void (", "), true)"];
}
