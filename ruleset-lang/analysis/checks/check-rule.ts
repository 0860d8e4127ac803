import type ts from "typescript";
import type { RuleDraft } from "../names/draft.js";
import { CheckedRule } from "./checked-rule.js";
import { checkContainerTests } from "./container-tests.js";
import { encloses } from "./control-flow.js";
import { checkCrossedLoops } from "./crossed-loops.js";
import { checkEnumOrder } from "./enum-order.js";
import { checkFloatLiterals } from "./float-literals.js";
import { checkHiddenAnchor } from "./hidden-anchor.js";
import { checkInsertsInLoops } from "./inserts-in-loops.js";
import { checkLateReads } from "./late-reads.js";
import { checkOverwrites } from "./overwrites.js";
import { checkRefiring } from "./refiring.js";
import { checkRemovedLinks } from "./removed-links.js";
import { checkRowSpreads } from "./row-spreads.js";
import { checkSingleRowAggregates } from "./single-row-aggregates.js";
import { checkSkippedCode } from "./skipped-code.js";

const CHECKS: readonly ((rule: CheckedRule) => void)[] = [
  checkRefiring,
  checkHiddenAnchor,
  checkSingleRowAggregates,
  checkSkippedCode,
  checkRemovedLinks,
  checkLateReads,
  checkInsertsInLoops,
  checkFloatLiterals,
  checkEnumOrder,
  checkOverwrites,
  checkCrossedLoops,
  checkContainerTests,
  checkRowSpreads,
];

/**
 * Warns of code that compiles, but does something else than it seems to say. The checks only read the plan.
 * @param body the rule's block or expression, once all of it has been planned
 */
export function checkRule(draft: RuleDraft, body: ts.Node): void {
  // The plan of a rule with an error is incomplete, which would mislead the checks.
  const hasError = draft.file.diagnostics.some(
    ({ severity, span }) => severity === "error" && encloses(draft.syntax, span),
  );
  if (!draft.anchor || hasError || draft.constructs.some(({ kind }) => kind === "mistake")) return;
  const rule = new CheckedRule(draft, body);
  for (const check of CHECKS) check(rule);
}
