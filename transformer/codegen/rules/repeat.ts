// A statement that runs for each row: the loops go round it.
import { isMany, type Repeat, skips } from "../../../ruleset-lang/analysis/model/plan.js";
import { BlockWriter } from "./block-writer.js";
import { printOrderedLoop } from "./ordered-loop.js";
import type { RulePrinter } from "./printer.js";
import { allPresent, declareUntested, hasRows, openStep } from "./steps.js";

export function printRepeat(repeat: Repeat, printer: RulePrinter): void {
  const { rows, nomatch, exits } = repeat;
  const isOrdered = repeat.loop?.ordering !== undefined;
  if (nomatch && !isOrdered && rows.some(skips) && !rows.some(isMany)) return printIfElse(repeat, printer);
  const { rewriter } = printer;
  const blocks = new BlockWriter(rewriter, repeat.head);
  const matched = printer.names.fresh("$matched");
  // An index passes over rows that fail the condition, and those are still rows to `nomatch`.
  const isProbed = nomatch !== undefined && rows.some(({ seek }) => seek);
  const exit = exits?.breaks ? `${printer.label(exits, "break")}: ` : "";
  const isOneLoop = nomatch === undefined && rows.length > 0 && isMany(rows[0]);
  const needsBlock = isOrdered || (!isOneLoop && (!repeat.isAlone || exit !== "" || rows.length === 0));

  if (needsBlock) blocks.open(exit.trimEnd());
  if (nomatch)
    blocks.line(isProbed ? `const ${matched} = ${hasRows(rows, printer)};` : `let ${matched} = false;`);
  const first = nomatch && !isProbed ? `${matched} = true;` : undefined;
  if (isOrdered) printOrderedLoop(repeat, first, blocks, printer);
  else printLoops(repeat, needsBlock ? "" : exit, first, blocks, printer);
  if (nomatch) {
    // With no loops there is no closing brace before the clause, so the statement above may need a semicolon.
    rewriter.keep(nomatch.keyword.start);
    rewriter.replace(nomatch.keyword.end, `${rows.length === 0 ? ";" : ""}if (!${matched})`);
    printer.through(repeat.end);
  }
  if (needsBlock) blocks.close();
}

/** With to-one steps alone, `nomatch` is an `else`. TypeScript then knows that just one of the two runs. */
function printIfElse({ rows, head, loop, exits, nomatch, end }: Repeat, printer: RulePrinter): void {
  const { rewriter } = printer;
  const blocks = new BlockWriter(rewriter, head);
  blocks.open(exits?.breaks ? `${printer.label(exits, "break")}:` : "");
  for (const row of rows) blocks.line(declareUntested(row, rows, printer));
  blocks.open(`if (${allPresent(rows, printer)})`);
  blocks.line("");
  if (loop) rewriter.drop(loop.bodyStart);
  printer.through(nomatch!.after);
  blocks.close();
  printer.rows.close(rows);
  rewriter.keep(nomatch!.keyword.start);
  rewriter.replace(nomatch!.keyword.end, "else");
  printer.through(end);
  blocks.close();
}

/** @param first a statement to run before the user's, for each row */
function printLoops(
  repeat: Repeat,
  exit: string,
  first: string | undefined,
  blocks: BlockWriter,
  printer: RulePrinter,
): void {
  const { rows, loop, exits } = repeat;
  const innermostLoop = rows.findLast(isMany);
  const usesOwnBraces = loop?.isBlock === true && !first && rows.length > 0;
  for (const [i, row] of rows.entries()) {
    const { declaration, head } = openStep(row, printer);
    const next = row === innermostLoop && exits?.continues ? `${printer.label(exits, "continue")}: ` : "";
    const labelled = `${i === 0 ? exit : ""}${next}${head}`;
    if (declaration) blocks.line(declaration);
    if (usesOwnBraces && i === rows.length - 1) blocks.line(labelled);
    else blocks.open(labelled);
  }
  if (first) blocks.line(first);
  if (!usesOwnBraces) blocks.line("");
  if (loop) printer.rewriter.drop(usesOwnBraces ? loop.headEnd : loop.bodyStart);
  printer.through(repeat.nomatch?.after ?? repeat.end);
  for (let open = rows.length - Number(usesOwnBraces); open > 0; open--) blocks.close();
  printer.rows.close(rows);
}
