// Expressions and conditions that follow to-one steps, and have no value if one gives no row.
import type { Condition, Row, Value } from "../../../ruleset-lang/analysis/model/plan.js";
import { inPlace } from "./in-place.js";
import { Layout } from "./layout.js";
import type { RulePrinter } from "./printer.js";
import { sourceOf } from "./steps.js";

export function printValue(value: Value, printer: RulePrinter): void {
  const { rows, expression, room } = value;
  const { editor } = printer;
  const declarations = rows.map((row) => declare(row, rows, printer));
  const [head, tail] = room === "none" ? inPlace(value.suspends) : ["", ""];
  const layout = new Layout(editor, expression);
  if (room !== "statement") layout.open(head);
  for (const line of [...declarations, room === "statement" ? "" : "return "]) layout.line(line);
  printer.through(expression.start);
  editor.write(
    `${rows.map((row) => printer.row(row)).join(" && ")} ? ${value.isSequence ? "(" : ""}`,
    expression,
  );
  printer.through(expression.end);
  editor.write(`${value.isSequence ? ")" : ""} : undefined${room === "statement" ? "" : ";"}`, expression);
  // Variables above a statement last to the end of its block, so their names stay taken.
  if (room === "statement") return;
  layout.close(tail);
  printer.rows.close(rows);
}

export function printCondition({ rows, expression, end }: Condition, printer: RulePrinter): void {
  const { editor, names } = printer;
  const layout = new Layout(editor, expression);
  const steps = rows.map((row) => {
    const source = sourceOf(row, printer);
    return `(${printer.rows.open(row)} = ${source}) && `;
  });
  layout.open("");
  for (const row of rows) layout.line(`let ${printer.row(row)}: ${names.rowClass(row.table)} | null;`);
  layout.line("");
  printer.through(expression.start);
  editor.write(`${steps.join("")}(`, expression);
  printer.through(expression.end);
  editor.write(")", expression);
  printer.through(end);
  layout.close();
  printer.rows.close(rows);
}

function declare(row: Row, rows: readonly Row[], printer: RulePrinter): string {
  const { from } = row.step!;
  const source = `${rows.includes(from) ? `${printer.row(from)} && ` : ""}${sourceOf(row, printer)}`;
  return `const ${printer.rows.open(row)} = ${source};`;
}
