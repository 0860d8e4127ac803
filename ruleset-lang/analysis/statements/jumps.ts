// `break` and `continue`. One statement in the source may become several loops, or none.

import ts from "#typescript";
import { jumpNeedsLabel, jumpWithoutLoop } from "../../diagnostics/ruleset/statements.js";
import { type JumpTarget, type Label, type Scope, within } from "../names/scope.js";

export function withTarget(scope: Scope, target: JumpTarget): Scope {
  if (target.kind === "block" && target.labels.length === 0) return scope;
  const { kind, labels, loops, exits } = target;
  return within(scope, scope.frame, scope.names, { kind, labels, loops, exits, outer: scope.jumps });
}

export function planJump(node: ts.BreakOrContinueStatement, { rule, jumps }: Scope): void {
  const { file, constructs } = rule;
  const keyword = ts.isBreakStatement(node) ? "break" : "continue";
  const name = node.label?.text;
  const start = file.startOf(node);
  const at = { start, end: node.label?.end ?? start + keyword.length };
  const around: JumpTarget[] = [];
  for (let target = jumps; target; target = target.outer) around.push(target);
  const takes = ({ kind }: JumpTarget): boolean =>
    kind !== "block" && (kind !== "switch" || keyword === "break");
  const index = around.findIndex((target) => (name ? labelOf(target, name) : takes(target)));
  const target = around[index] as JumpTarget | undefined;
  const label = target && name ? labelOf(target, name) : undefined;

  if (label && keyword === "break") {
    label.isBroken = true;
  } else if (!target || !takes(target)) {
    file.report(jumpWithoutLoop, at, keyword, name);
    constructs.push({ kind: "replacement", ...at, text: "return" });
  } else if (!label && target.kind === "if" && around.slice(index + 1).some(({ kind }) => kind !== "block")) {
    file.report(jumpNeedsLabel, at, keyword);
  } else if (target.exits && needsLabel(keyword, target, label !== undefined, around.slice(0, index))) {
    // With no to-many loop there is no next row, so `continue` leaves as well.
    const leaves = keyword === "break" || target.loops === 0;
    target.exits[leaves ? "breaks" : "continues"] = true;
    if (label) label.isContinued = true;
    constructs.push({ kind: "jump", ...at, keyword: leaves ? "break" : "continue", exits: target.exits });
  }
}

function labelOf({ labels }: JumpTarget, name: string): Label | undefined {
  return labels.find((label) => label.name === name);
}

/** Whether the jump, left as it is, would go to another loop than the one that is meant. */
function needsLabel(
  keyword: string,
  target: JumpTarget,
  isLabelled: boolean,
  crossed: readonly JumpTarget[],
): boolean {
  const crossesLoop = crossed.some(({ loops = 0 }) => loops > 0);
  if (target.kind === "loop") return !isLabelled && crossesLoop;
  return isLabelled || crossesLoop || (keyword === "break" ? target.loops !== 1 : target.loops === 0);
}

/** Removes the labels whose only jumps now go to a generated one, which `allowUnusedLabels` would report. */
export function dropMovedLabels(labels: readonly Label[], { rule }: Scope): void {
  for (const { start, end, isBroken, isContinued } of labels) {
    if (isContinued && !isBroken) rule.constructs.push({ kind: "replacement", start, end, text: "" });
  }
}
