// Mistakes that only the type checker can confirm. A host reports one in place of TypeScript's own words.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { unknownName } from "../../diagnostics/ruleset/names.js";
import { valueLinked } from "../../diagnostics/ruleset/paths.js";
import { badAggregate } from "../../diagnostics/ruleset/statements.js";
import { cppSyntax } from "../../diagnostics/ruleset/syntax.js";
import { ROW_AGGREGATES } from "../model/plan.js";
import { type Analysis, ruleAt, type RulePlan } from "../model/result.js";
import { FOREIGN_NAMES } from "./foreign-names.js";
import { valueLinkChangedAt } from "./value-link-calls.js";

/** TypeScript's codes. */
const [NO_SUCH_NAME, NO_SUCH_NAME_BUT, NO_SUCH_SHORTHAND, WRONG_OPERANDS] = [2304, 2552, 18004, 2365];
const [NO_SUCH_PROPERTY, WRONG_ARGUMENT] = [2339, 2345];

/** What TypeScript's error of this code, at exactly this place in the source, comes down to. */
export function explainTypeError(
  analysis: Analysis,
  code: number,
  start: number,
  end: number,
): Diagnostic | undefined {
  const { file, text, vocabulary } = analysis;
  const [span, name] = [{ file, start, end }, text.slice(start, end)];
  const foreign = code === NO_SUCH_NAME || code === NO_SUCH_NAME_BUT ? FOREIGN_NAMES.get(name) : undefined;
  if (foreign) return cppSyntax(span, name, ...foreign);
  const rule = ruleAt(analysis, start);
  if (!rule || end > rule.syntax.end) return undefined;
  if (code === NO_SUCH_PROPERTY || code === WRONG_ARGUMENT) {
    const link = valueLinkChangedAt(analysis, span);
    if (!link) return undefined;
    // If the link is named on a path, it has been reported there, just before the method's dot.
    const reported = analysis.diagnostics.find(
      (each) => each.code === valueLinked.code && each.span.end === start - 1,
    );
    const { child, keys } = link.relationship;
    return reported ?? valueLinked(span, link, `${child.from.name}.${keys![0].child.name}`);
  }
  if (code === WRONG_OPERANDS) {
    const aggregate = summingAt(rule, start, end);
    return aggregate === undefined ? undefined : badAggregate(span, aggregate, "type");
  }
  if (![NO_SUCH_NAME, NO_SUCH_NAME_BUT, NO_SUCH_SHORTHAND].includes(code) || !rule.globals.includes(start))
    return undefined;
  if (ROW_AGGREGATES.some((known) => known === name)) return badAggregate(span, name);
  // A function is no field, and a row class lacks only its import.
  const isCalled = /^\s*\(/.test(text.slice(end, end + 80));
  if (isCalled || vocabulary.tables.some(({ className }) => className === name)) return undefined;
  const names = [...rule.tags.map(({ name }) => name.text), ...vocabulary.names("fields", "tables", "links")];
  const misspelt = unknownName(span, name, "variable, table or field", names);
  return misspelt.fixes.length > 0 ? misspelt : undefined;
}

function summingAt({ constructs = [] }: RulePlan, start: number, end: number): string | undefined {
  // The loop over the elements of an argument is mapped to that argument.
  const found = constructs.find(
    (each) =>
      each.kind === "aggregate" &&
      [each, ...(each.elements ? [each.argument] : [])].some(
        (range) => range.start === start && range.end === end,
      ),
  );
  return found?.kind === "aggregate" && /^(?:sum|avg)$/.test(found.name) ? found.name : undefined;
}
