// A `for (path)` with `order by` or `limit`. The path's loops only gather the rows, and one more loop runs the body.

import { type Ordering, type Repeat, type SortKey } from "../../../ruleset-lang/analysis/model/plan.js";
import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { BlockWriter } from "./block-writer.js";
import type { FileNames } from "./names.js";
import type { RulePrinter } from "./printer.js";
import { openStep } from "./steps.js";

/** @param first a statement to run before the user's, for each row */
export function printOrderedLoop(
  repeat: Repeat,
  first: string | undefined,
  blocks: BlockWriter,
  printer: RulePrinter,
): void {
  const { rows, loop, exits } = repeat;
  const ordering = loop!.ordering!;
  const { names, rewriter } = printer;
  const [found, sorted] = [names.fresh("$found"), names.fresh("$sorted")];
  const types = rows.map((row) => `${names.rowClass(row.table)}${row.isOptional ? " | null" : ""}`);
  blocks.line(`const ${found}: [${types.join(", ")}][] = [];`);
  if (ordering.keys.length > 0) printSorting(repeat, ordering, blocks, printer);
  else printFirstRows(repeat, ordering, blocks, printer);

  const variables = variablesOf(repeat, printer);
  const label = exits?.continues ? `${printer.label(exits, "continue")}: ` : "";
  blocks.open(`${label}for (const [${variables}] of ${ordering.keys.length > 0 ? sorted : found})`);
  blocks.line(`if (${names.runtime}.anyRemoved(${variables})) continue;`);
  if (first) blocks.line(first);
  blocks.line("");
  rewriter.drop(loop!.bodyStart);
  printer.through(repeat.nomatch?.after ?? repeat.end);
  blocks.close();
  printer.rows.close(rows);
}

function printSorting(
  repeat: Repeat,
  { keys, limit }: Ordering,
  blocks: BlockWriter,
  printer: RulePrinter,
): void {
  const { names } = printer;
  const [found, values, sorted] = ["$found", "$keys", "$sorted"].map((name) => names.fresh(name));
  blocks.line(`const ${values}: ${names.runtime}.SortValue[] = [];`);
  printGathering(repeat, blocks, printer, () => {
    for (const key of keys) printWith(`${values}.push(`, key, ");", blocks, printer);
  });
  const orders = keys.map((key) => spellOrder(key, names)).join(", ");
  const call = `const ${sorted} = ${names.runtime}.sortRows(${found}, ${values}, [${orders}]`;
  if (limit) printWith(`${call}, ${names.runtime}.limit(`, limit, "));", blocks, printer);
  else blocks.line(`${call});`);
}

/** With no keys, the rows after the limit need not be visited. */
function printFirstRows(
  repeat: Repeat,
  { limit }: Ordering,
  blocks: BlockWriter,
  printer: RulePrinter,
): void {
  const { names } = printer;
  const [found, most, gather] = ["$found", "$limit", "$gather"].map((name) => names.fresh(name));
  if (limit) printWith(`const ${most} = ${names.runtime}.limit(`, limit, ");", blocks, printer);
  blocks.open(`${gather}:`);
  printGathering(repeat, blocks, printer, () =>
    blocks.line(`if (${found}.length >= ${most}) break ${gather};`),
  );
  blocks.close();
}

/** It leaves the rows' variables open, since the body's loop has the same ones. */
function printGathering(repeat: Repeat, blocks: BlockWriter, printer: RulePrinter, each: () => void): void {
  for (const row of repeat.rows) {
    const { declaration, head } = openStep(row, printer);
    if (declaration) blocks.line(declaration);
    blocks.open(head);
  }
  each();
  blocks.line(`${printer.names.fresh("$found")}.push([${variablesOf(repeat, printer)}]);`);
  repeat.rows.forEach(() => blocks.close());
}

function printWith(
  before: string,
  part: Range,
  after: string,
  blocks: BlockWriter,
  printer: RulePrinter,
): void {
  blocks.line(before, part);
  printer.rewriter.drop(part.start);
  printer.through(part.end);
  printer.rewriter.write(after, part);
}

function variablesOf({ rows }: Repeat, printer: RulePrinter): string {
  return rows.map((row) => printer.row(row)).join(", ");
}

export function spellOrder({ isDescending, order }: SortKey, names: FileNames): string {
  return `${names.runtime}.keyOrder("${isDescending ? "desc" : "asc"}"${order ? `, ${JSON.stringify(order)}` : ""})`;
}
