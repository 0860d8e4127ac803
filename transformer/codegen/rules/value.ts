// Expressions and conditions that follow to-one steps, and have no value if one gives no row.
import type { Condition, Value } from "../../../ruleset-lang/analysis/model/plan.js";
import { inPlace } from "./in-place.js";
import { BlockWriter } from "./block-writer.js";
import type { RulePrinter } from "./printer.js";
import { allPresent, declareUntested, sourceOf } from "./steps.js";

export function printValue(value: Value, printer: RulePrinter): void {
  const { rows, expression, room } = value;
  const { rewriter } = printer;
  const declarations = rows.map((row) => declareUntested(row, rows, printer));
  const [head, tail] = room === "none" ? inPlace(value.suspends) : ["", ""];
  const blocks = new BlockWriter(rewriter, expression);
  if (room !== "statement") blocks.open(head);
  for (const line of [...declarations, room === "statement" ? "" : "return "]) blocks.line(line);
  printer.through(expression.start);
  const test = allPresent(rows, printer);
  if (test) rewriter.write(`${test} ? ${value.isSequence ? "(" : ""}`, expression);
  printer.through(expression.end);
  if (test) rewriter.write(`${value.isSequence ? ")" : ""} : undefined`, expression);
  if (room !== "statement") rewriter.write(";", expression);
  // Variables above a statement last to the end of its block, so their names stay taken.
  if (room === "statement") return;
  blocks.close(tail);
  printer.rows.close(rows);
}

export function printCondition({ rows, expression, end }: Condition, printer: RulePrinter): void {
  const { rewriter, names } = printer;
  const blocks = new BlockWriter(rewriter, expression);
  const steps = rows.map((row) => {
    const source = sourceOf(row, printer);
    return `(${printer.rows.open(row)} = ${source}) && `;
  });
  blocks.open("");
  for (const row of rows) blocks.line(`let ${printer.row(row)}: ${names.rowClass(row.table)} | null;`);
  blocks.line("");
  printer.through(expression.start);
  rewriter.write(`${steps.join("")}(`, expression);
  printer.through(expression.end);
  rewriter.write(")", expression);
  printer.through(end);
  blocks.close();
  printer.rows.close(rows);
}
