// The code that takes a step.
import { type FieldUse, isMany, type Row } from "../../../ruleset-lang/analysis/model/plan.js";
import type { RulePrinter } from "./printer.js";

/** One step as code: what is declared first, and then the head of the block that has the row. */
export interface StepCode {
  readonly declaration?: string;
  readonly head: string;
}

/** Opens a row's variable. The caller closes it. */
export function openStep(row: Row, printer: RulePrinter): StepCode {
  const source = row.seek ? indexLookup(row, printer) : sourceOf(row, printer);
  return stepCode(row, source, printer.rows.open(row, row.isUsed || !isMany(row)));
}

/** An expression that tells whether the steps give any row, whatever an index would pass over. */
export function hasRows(rows: readonly Row[], printer: RulePrinter): string {
  const steps = rows.map((row) => stepCode(row, sourceOf(row, printer), printer.rows.open(row, false)));
  printer.rows.close(rows);
  const nested = steps.reduceRight(
    (inner, { declaration = "", head }) => `${declaration} ${head} { ${inner} }`.trim(),
    "return true;",
  );
  return `(() => { ${nested} return false; })()`;
}

/** The rows of a to-many step, or the row or null of a to-one step. */
export function sourceOf({ table, step }: Row, printer: RulePrinter): string {
  const { names, rule } = printer;
  const rowClass = names.rowClass(table);
  if (!step) {
    return rule.anchor
      ? `${names.runtime}.rowsOf(${rowClass}, ${printer.row(rule.anchor)})`
      : `${rowClass}.list()`;
  }
  const { hidden, many, name, inverse } = step.link;
  const from = printer.row(step.from);
  // Once `shop.owner` has been tested or assigned, TypeScript would take it to stay so.
  if (!hidden && !many && printer.members.has(name)) return `(${from}.${name} as ${rowClass} | null)`;
  if (!hidden) return `${from}.${name}`;
  return `${names.runtime}.${many ? "referrers" : "holder"}(${from}, ${rowClass}, ${JSON.stringify(inverse.name)})`;
}

function stepCode(row: Row, source: string, name: string): StepCode {
  if (isMany(row)) return { head: `for (const ${name} of ${source})` };
  return { declaration: `const ${name} = ${source};`, head: `if (${name})` };
}

function indexLookup(row: Row, printer: RulePrinter): string {
  const { field, key } = row.seek!;
  const value = key.map((part) => (typeof part === "string" ? part : read(part, printer))).join("");
  return `${printer.names.runtime}.seek(${sourceOf(row, printer)}, ${JSON.stringify(field.name)}, () => ${value})`;
}

/** A key may lie behind to-one steps that are taken only after the scan. */
function read({ row, field }: FieldUse, printer: RulePrinter): string {
  let tail = field.name;
  for (; row.step && !printer.rows.find(row); row = row.step.from) tail = `${row.step.link.name}?.${tail}`;
  return `${printer.row(row)}.${tail}`;
}
