// `now`, `min_by` and `max_by` are not reserved, so a program may have globals of these names. The compiler sees
// only one file, so the generated code looks for them.

import type { RulesetPlan } from "../../../ruleset-lang/analysis/model/result.js";
import type { FileNames } from "./names.js";
import type { RulePrinter } from "./printer.js";

/** Declares a function for each such name that the rules use, which gives the global if there is one. */
export function declareGlobals(rulesets: readonly RulesetPlan[], names: FileNames): string[] {
  const constructs = rulesets.flatMap(({ rules }) => rules.flatMap((rule) => rule.constructs ?? []));
  const used = constructs.flatMap((construct) => {
    if (construct.kind === "aggregate") return construct.choice ? construct.name : [];
    return construct.kind === "now" ? "now" : [];
  });
  return [...new Set(used)].flatMap((name) => [
    "// @ts-ignore: most programs have no such global",
    `const ${getterOf(name, names)} = () => (typeof ${name} === "function" ? ${name} : undefined);`,
  ]);
}

/** An expression for the function that `now()` calls. */
export function spellClock(printer: RulePrinter): string {
  const { names, rule } = printer;
  const anchor = rule.anchor ? printer.row(rule.anchor) : printer.mistake;
  return `${names.runtime}.firingClock(${anchor}, ${getterOf("now", names)}())`;
}

export function spellGlobalTest(name: string, names: FileNames): string {
  return `${names.runtime}.refuseGlobal("${name}", ${getterOf(name, names)}());`;
}

function getterOf(name: string, names: FileNames): string {
  return names.fresh(`$global_${name}`);
}
