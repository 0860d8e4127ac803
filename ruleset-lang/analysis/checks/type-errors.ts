// Mistakes that only the type checker can confirm. A host reports one in place of TypeScript's own words.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { unknownName } from "../../diagnostics/ruleset/names.js";
import { badAggregate } from "../../diagnostics/ruleset/statements.js";
import { type Analysis, ruleAt, type RulePlan } from "../model/result.js";

/** TypeScript's codes. */
const [NO_SUCH_NAME, NO_SUCH_NAME_BUT, NO_SUCH_SHORTHAND, WRONG_OPERANDS] = [2304, 2552, 18004, 2365];

/** What TypeScript's error of this code, at exactly this place in the source, comes down to. */
export function explainTypeError(
  analysis: Analysis,
  code: number,
  start: number,
  end: number,
): Diagnostic | undefined {
  const { file, text, vocabulary } = analysis;
  const rule = ruleAt(analysis, start);
  if (!rule || end > rule.syntax.end) return undefined;
  const span = { file, start, end };
  if (code === WRONG_OPERANDS) {
    const name = summingAt(rule, start, end);
    return name === undefined ? undefined : badAggregate(span, name, "type");
  }
  if (![NO_SUCH_NAME, NO_SUCH_NAME_BUT, NO_SUCH_SHORTHAND].includes(code) || !rule.globals.includes(start))
    return undefined;
  const name = text.slice(start, end);
  // A function is no field, and a row class lacks only its import.
  const isCalled = /^\s*\(/.test(text.slice(end, end + 80));
  if (isCalled || vocabulary.tables.some(({ className }) => className === name)) return undefined;
  const names = [...rule.tags.map(({ name }) => name.text), ...vocabulary.names("fields", "tables", "links")];
  const misspelt = unknownName(span, name, "variable, table or field", names);
  return misspelt.fixes.length > 0 ? misspelt : undefined;
}

function summingAt({ constructs = [] }: RulePlan, start: number, end: number): string | undefined {
  const found = constructs.find(
    (each) => each.kind === "aggregate" && each.start === start && each.end === end,
  );
  return found?.kind === "aggregate" && /^(?:sum|avg)$/.test(found.name) ? found.name : undefined;
}
