// Once the loops are open, a path is the variable of its row.
import type { LinkCall, PathUse, TableUse } from "../../../ruleset-lang/analysis/model/plan.js";
import type { Name, Range } from "../../../ruleset-lang/syntax/tree.js";
import type { RulePrinter } from "./printer.js";

export function printPath(path: PathUse, printer: RulePrinter): void {
  const { member, view, stepsEnd } = path;
  const { editor, names } = printer;
  const isBare = member?.start === stepsEnd;
  const helper = view === "elements" ? "elements" : view === "link" ? "toOne" : undefined;

  printKey(path, printer);
  if (helper) editor.write(`${names.runtime}.${helper}(`, path);
  editor.replace(stepsEnd, printer.row(path.row), isBare ? undefined : "name");
  if (!member) return;
  if (helper) return printAsArgument(member, path, printer);
  if (isBare) editor.replace(member.start, ".");
  editor.keep(member.start);
  if (view === "moved") editor.replace(member.end, `$${member.text}`, "name");
  else editor.keep(member.end);
}

export function printTable({ table, as, end }: TableUse, { editor, names }: RulePrinter): void {
  const rowClass = names.rowClass(table);
  if (as === "owner") editor.replace(editor.position, `${rowClass}.prototype.`);
  else editor.replace(end, as === "row" ? `${rowClass}.prototype` : rowClass);
}

export function printLinkCall(call: LinkCall, printer: RulePrinter): void {
  printer.editor.write(`${printer.names.runtime}.toOne(`, call);
  printer.through(call.holderEnd);
  printAsArgument(call.name, call, printer);
}

/** Writes out the key of `{ price }`, since the value is about to be spelt otherwise. */
export function printKey(
  { start, shorthand }: Range & { shorthand?: string },
  { editor }: RulePrinter,
): void {
  if (shorthand) editor.write(`${shorthand}: `, { start, end: start + shorthand.length });
}

function printAsArgument(name: Name, whole: Range, { editor }: RulePrinter): void {
  editor.replace(name.start, ', "');
  editor.keep(name.end);
  editor.write('")', whole);
}
