// Expressions and conditions that follow to-one steps, and have no value if one gives no row.
import type { Condition, Row, Value } from "../../../ruleset-lang/analysis/model/plan.js";
import { inPlace } from "./in-place.js";
import { BlockWriter } from "./block-writer.js";
import type { RulePrinter } from "./printer.js";
import { sourceOf } from "./steps.js";

export function printValue(value: Value, printer: RulePrinter): void {
  const { rows, expression, room } = value;
  const { rewriter } = printer;
  const declarations = rows.map((row) => declare(row, rows, printer));
  const [head, tail] = room === "none" ? inPlace(value.suspends) : ["", ""];
  const blocks = new BlockWriter(rewriter, expression);
  if (room !== "statement") blocks.open(head);
  for (const line of [...declarations, room === "statement" ? "" : "return "]) blocks.line(line);
  printer.through(expression.start);
  rewriter.write(
    `${rows.map((row) => printer.row(row)).join(" && ")} ? ${value.isSequence ? "(" : ""}`,
    expression,
  );
  printer.through(expression.end);
  rewriter.write(`${value.isSequence ? ")" : ""} : undefined${room === "statement" ? "" : ";"}`, expression);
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

function declare(row: Row, rows: readonly Row[], printer: RulePrinter): string {
  const { from } = row.step!;
  const source = `${rows.includes(from) ? `${printer.row(from)} && ` : ""}${sourceOf(row, printer)}`;
  return `const ${printer.rows.open(row)} = ${source};`;
}
