// The code that takes a step.
import { type FieldUse, isMany, type Row, skips } from "../../../ruleset-lang/analysis/model/plan.js";
import type { RulePrinter } from "./printer.js";
import { isSingletonStep } from "../../../ruleset-lang/analysis/model/routes.js";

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
export function sourceOf(row: Row, printer: RulePrinter): string {
  const { names, rule } = printer;
  const rowClass = names.rowClass(row.table);
  if (!row.step) {
    return rule.anchor
      ? `${names.runtime}.rowsOf(${rowClass}, ${printer.row(rule.anchor)})`
      : `${rowClass}.list()`;
  }
  const { from, link } = row.step;
  const source = follow(row, printer);
  if (from.isOptional && !link.hidden) return `(${source} ?? ${link.many ? "[]" : "null"})`;
  if (from.isOptional && link.many) return `(${printer.row(from)} ? ${source} : [])`;
  // Once `shop.owner` has been tested or assigned, TypeScript would take it to stay so.
  return !link.hidden && !link.many && printer.members.has(link.name)
    ? `(${source} as ${rowClass} | null)`
    : source;
}

/** A step as a property of the row before it, or as a call if its link has no name on that side. */
export function follow({ table, step }: Row, printer: RulePrinter): string {
  const { names } = printer;
  const { hidden, many, name, inverse } = step!.link;
  const from = printer.row(step!.from);
  if (!hidden) return `${from}${dotAfter(step!.from)}${name}`;
  if (isSingletonStep(step!.link)) return `${names.runtime}.singleton(${from}, ${names.rowClass(table)})`;
  const helper = many ? "referrers" : "holder";
  return `${names.runtime}.${helper}(${from}, ${names.rowClass(table)}, ${JSON.stringify(inverse.name)})`;
}

/** Declares one of several to-one `rows`, which are tested together afterwards, so the one before may be null. */
export function declareUntested(row: Row, rows: readonly Row[], printer: RulePrinter): string {
  let { from } = row.step!;
  while (from.isOptional && !printer.rows.find(from)) from = from.step!.from;
  const source = `${rows.includes(from) && skips(from) ? `${printer.row(from)} && ` : ""}${sourceOf(row, printer)}`;
  return `const ${printer.rows.open(row)} = ${source};`;
}

/** The test that all of `rows` are there, but for those that may be missing. */
export function allPresent(rows: readonly Row[], printer: RulePrinter): string {
  return rows
    .filter(skips)
    .map((row) => printer.row(row))
    .join(" && ");
}

function dotAfter(row: Row): string {
  return row.isOptional ? "?." : ".";
}

function stepCode(row: Row, source: string, name: string): StepCode {
  if (isMany(row)) return { head: `for (const ${name} of ${source})` };
  return { declaration: `const ${name} = ${source};`, head: skips(row) ? `if (${name})` : "" };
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
  return `${printer.row(row)}${dotAfter(row)}${tail}`;
}
