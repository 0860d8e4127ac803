// A statement that runs for each row: the loops go round it.
import { isMany, type Repeat } from "../../../ruleset-lang/analysis/model/plan.js";
import { Layout } from "./layout.js";
import type { RulePrinter } from "./printer.js";
import { hasRows, openStep, sourceOf } from "./steps.js";

export function printRepeat(repeat: Repeat, printer: RulePrinter): void {
  const { rows, nomatch, exits } = repeat;
  if (nomatch && rows.length > 0 && !rows.some(isMany)) return printEither(repeat, printer);
  const { editor } = printer;
  const layout = new Layout(editor, repeat.head);
  const matched = printer.names.fresh("$matched");
  // An index passes over rows that fail the condition, and those are still rows to `nomatch`.
  const isProbed = nomatch !== undefined && rows.some(({ seek }) => seek);
  const exit = exits?.breaks ? `${printer.label(exits, "break")}: ` : "";
  const isOneLoop = nomatch === undefined && rows.length > 0 && isMany(rows[0]);
  const needsBlock = !isOneLoop && (!repeat.isAlone || exit !== "" || rows.length === 0);

  if (needsBlock) layout.open(exit.trimEnd());
  if (nomatch)
    layout.line(isProbed ? `const ${matched} = ${hasRows(rows, printer)};` : `let ${matched} = false;`);
  printLoops(
    repeat,
    needsBlock ? "" : exit,
    nomatch && !isProbed ? `${matched} = true;` : undefined,
    layout,
    printer,
  );
  if (nomatch) {
    // The clause may share its line with a statement that has no semicolon, but ours ends in a brace.
    editor.keep(nomatch.keyword.start);
    editor.replace(nomatch.keyword.end, `${rows.length === 0 ? ";" : ""}if (!${matched})`);
    printer.through(repeat.end);
  }
  if (needsBlock) layout.close();
}

/** With to-one steps alone, `nomatch` is an `else`. TypeScript then knows that just one of the two runs. */
function printEither({ rows, head, loop, exits, nomatch, end }: Repeat, printer: RulePrinter): void {
  const { editor } = printer;
  const layout = new Layout(editor, head);
  layout.open(exits?.breaks ? `${printer.label(exits, "break")}:` : "");
  for (const row of rows) {
    const guard = rows.includes(row.step!.from) ? `${printer.row(row.step!.from)} && ` : "";
    const source = sourceOf(row, printer);
    layout.line(`const ${printer.rows.open(row)} = ${guard}${source};`);
  }
  layout.open(`if (${rows.map((row) => printer.row(row)).join(" && ")})`);
  layout.line("");
  if (loop) editor.drop(loop.bodyStart);
  printer.through(nomatch!.after);
  layout.close();
  printer.rows.close(rows);
  editor.keep(nomatch!.keyword.start);
  editor.replace(nomatch!.keyword.end, "else");
  printer.through(end);
  layout.close();
}

/** @param first a statement to run before the user's, for each row */
function printLoops(
  repeat: Repeat,
  exit: string,
  first: string | undefined,
  layout: Layout,
  printer: RulePrinter,
): void {
  const { rows, loop, exits } = repeat;
  const innermostLoop = rows.findLast(isMany);
  const usesOwnBraces = loop?.isBlock === true && !first && rows.length > 0;
  for (const [i, row] of rows.entries()) {
    const { declaration, head } = openStep(row, printer);
    const next = row === innermostLoop && exits?.continues ? `${printer.label(exits, "continue")}: ` : "";
    const labelled = `${i === 0 ? exit : ""}${next}${head}`;
    if (declaration) layout.line(declaration);
    if (usesOwnBraces && i === rows.length - 1) layout.line(labelled);
    else layout.open(labelled);
  }
  if (first) layout.line(first);
  if (!usesOwnBraces) layout.line("");
  if (loop) printer.editor.drop(usesOwnBraces ? loop.headEnd : loop.bodyStart);
  printer.through(repeat.nomatch?.after ?? repeat.end);
  for (let open = rows.length - Number(usesOwnBraces); open > 0; open--) layout.close();
  printer.rows.close(rows);
}
