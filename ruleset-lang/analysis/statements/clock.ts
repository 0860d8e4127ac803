// `now()`: the database's clock, which is read once when the firing starts.

import ts from "#typescript";
import { isBuiltIn } from "../names/built-ins.js";
import type { Scope } from "../names/scope.js";

export function isClockCall(node: ts.Node, scope: Scope): boolean {
  if (!ts.isCallExpression(node) || node.arguments.length > 0 || node.typeArguments) return false;
  return !node.questionDotToken && isBuiltIn(node.expression, ["now"], scope);
}

export function planClockCall(call: ts.CallExpression, { rule }: Scope): void {
  const { constructs, file, anchor } = rule;
  let body: ts.Node | undefined;
  for (let node: ts.Node = call; node.parent; node = node.parent) if (ts.isBlock(node)) body = node;
  constructs.push({ kind: "now", ...file.rangeOf(call.expression), isDeclared: body !== undefined });
  if (anchor) anchor.isUsed = true;
  if (!body) return;
  const start = file.startOf(body);
  if (!constructs.some((each) => each.kind === "clock" && each.start === start))
    constructs.push({ kind: "clock", start, end: start + 1 });
}
