import type { Member, RulePlan } from "../../../ruleset-lang/analysis/model/result.js";
import type { Vocabulary } from "../../../ruleset-lang/analysis/model/vocabulary.js";
import type { Table } from "../../../ruleset-lang/schema/schema.js";
import { qualifiedName } from "../rows/definition.js";
import { isForm } from "../../../ruleset-lang/syntax/tree.js";
import { printForm } from "./form.js";
import { PRINTERS } from "./constructs.js";
import type { Rewriter } from "./rewriter.js";
import type { Fingerprints } from "./fingerprint.js";
import type { FileNames } from "./names.js";
import { RulePrinter } from "./printer.js";

const DEFINERS = {
  on_insert: "onInsert",
  on_update: "onUpdate",
  on_change: "onChange",
  on_delete: "onDelete",
  on_time: "onTime",
} as const;

/** A rule becomes a function of its anchor, and what the runtime needs to subscribe it. */
export function printRule(
  rule: RulePlan,
  rewriter: Rewriter,
  names: FileNames,
  vocabulary: Vocabulary,
  fingerprints: Fingerprints,
): void {
  const { anchor, syntax, usesContext } = rule;
  rewriter.keep(syntax.start);
  if (!rule.constructs) return rewriter.drop(syntax.end);

  const printer = new RulePrinter(rewriter, names, rule, PRINTERS);
  const row = anchor
    ? printer.rows.open(anchor, anchor.isUsed || rule.form !== undefined)
    : names.fresh("_$anchor");
  const rowClass = anchor ? names.rowClass(anchor.table) : printer.mistake;
  const parameters = usesContext ? `${row}, rule_context` : anchor?.isUsed ? row : "";
  // Processes that share a store have to agree on what a binding rule computes, and its constants are part of that.
  const isBinding = rule.event === "derive" || rule.event === "check" || !!syntax.header?.beforeCommit;
  const info = describe(rule, vocabulary, fingerprints.of(syntax.body, isBinding));
  if (isForm(rule.event)) return printForm(rule.form!, rowClass, info, printer);
  const [before, after] = syntax.header?.beforeCommit ? [`${names.runtime}.beforeCommit(`, ")"] : ["", ""];
  rewriter.replace(
    syntax.body.start,
    `${before}${names.runtime}.${DEFINERS[rule.event]}(${rowClass}, { ${info.join(", ")} }, (${parameters}) => `,
  );
  printer.through(syntax.end);
  rewriter.replace(syntax.end, `${"\n}".repeat(syntax.unclosed)})${after},`);
}

/** The entries of the runtime's `RuleInfo`. */
function describe(rule: RulePlan, vocabulary: Vocabulary, fingerprint: string): string[] {
  const tableName = (table: Table): string =>
    vocabulary.tablesCalled(table.name).length > 1 ? qualifiedName(table) : table.name;
  const memberName = ({ table, member }: Member): string => `${tableName(table)}.${member.name}`;
  const list = (items: readonly string[]): string =>
    `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;
  const entries = [`name: ${JSON.stringify(rule.name)}`, `line: ${rule.line}`];
  if (rule.triggers && !rule.form) entries.push(`fields: ${list(rule.triggers.map(({ name }) => name))}`);
  if (rule.usesContext) entries.push("usesContext: true");
  for (const key of ["reads", "writes"] as const) {
    if (rule[key].length > 0) entries.push(`${key}: ${list(rule[key].map(memberName))}`);
  }
  for (const key of ["inserts", "removes"] as const) {
    if (rule[key].length > 0) entries.push(`${key}: ${list(rule[key].map(tableName))}`);
  }
  entries.push(`fingerprint: ${JSON.stringify(fingerprint)}`);
  return entries;
}
