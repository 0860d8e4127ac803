// Once the loops are open, a path is the variable of its row.
import type { LinkCall, PathUse, TableUse } from "../../../ruleset-lang/analysis/model/plan.js";
import type { Name, Range } from "../../../ruleset-lang/syntax/tree.js";
import type { RulePrinter } from "./printer.js";

export function printPath(path: PathUse, printer: RulePrinter): void {
  const { peek, member, row } = path;
  if (!peek || !printer.editedArrays.has(member!.text)) return printAccess(path, printer);
  // A plain read would freeze the array, and the next write would have to copy it. After a comma the read is
  // still a property to TypeScript, which goes on narrowing it.
  const lend = `${printer.names.runtime}.lend(${printer.row(row)}, ${JSON.stringify(member!.text)})`;
  printer.rewriter.write(`${peek.needsSemicolon ? ";" : ""}(${lend}, `, path);
  printAccess(path, printer);
  printer.rewriter.write(")", path);
}

function printAccess(path: PathUse, printer: RulePrinter): void {
  const { member, view, stepsEnd, isOptional } = path;
  const { rewriter, names } = printer;
  const isBare = member?.start === stepsEnd;
  const linkHelper = isOptional ? "optionalToOne" : "toOne";
  const helper = view === "elements" ? "elements" : view === "link" ? linkHelper : undefined;

  printKey(path, printer);
  if (helper) rewriter.write(`${names.runtime}.${helper}(`, path);
  rewriter.replace(
    stepsEnd,
    printer.row(path.row),
    isBare || !printer.rows.find(path.row) ? undefined : "name",
  );
  if (!member) return;
  if (helper) return printAsArgument(member, path, printer);
  if (isBare) rewriter.replace(member.start, ".");
  // An earlier `?.` covers the rest of the path, and each link on the way may be empty.
  else if (isOptional && !rewriter.source.slice(stepsEnd, member.start).includes("?."))
    rewriter.replace(member.start, "?.");
  rewriter.keep(member.start);
  if (view === "moved") rewriter.replace(member.end, `$${member.text}`, "name");
  else rewriter.keep(member.end);
}

export function printTable({ table, as, end }: TableUse, { rewriter, names }: RulePrinter): void {
  const rowClass = names.rowClass(table);
  if (as === "owner") rewriter.replace(rewriter.position, `${rowClass}.prototype.`);
  else rewriter.replace(end, as === "row" ? `${rowClass}.prototype` : rowClass);
}

export function printLinkCall(call: LinkCall, printer: RulePrinter): void {
  printer.rewriter.write(`${printer.names.runtime}.toOne(`, call);
  printer.through(call.holderEnd);
  printAsArgument(call.name, call, printer);
}

/** Writes out the key of `{ price }`, since the value is about to be spelt otherwise. */
export function printKey(
  { start, shorthand }: Range & { shorthand?: string },
  { rewriter }: RulePrinter,
): void {
  if (shorthand) rewriter.write(`${shorthand}: `, { start, end: start + shorthand.length });
}

function printAsArgument(name: Name, whole: Range, { rewriter }: RulePrinter): void {
  rewriter.replace(name.start, ', "');
  rewriter.keep(name.end);
  rewriter.write('")', whole);
}
