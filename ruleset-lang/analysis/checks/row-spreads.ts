// A row's fields are accessors of its class, so what lists an object's own properties finds none of them.

import ts from "#typescript";
import { rowHasNoKeys } from "../../diagnostics/ruleset/value-warnings.js";
import { memberName } from "../../schema/members.js";
import { wrapped } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";

export function checkRowSpreads(rule: CheckedRule): void {
  for (const path of rule.paths) {
    if (path.member || !listsProperties(wrapped(path.node))) continue;
    const written = rule.file.textOf(path);
    rule.report(rowHasNoKeys, path, written, `${written}.${memberName(path.row.table, "toJSON")}()`);
  }
}

function listsProperties(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSpreadAssignment(parent) || ts.isForInStatement(parent)) return true;
  if (ts.isVariableDeclaration(parent))
    return ts.isObjectBindingPattern(parent.name) && parent.name.elements.some((each) => each.dotDotDotToken);
  if (!ts.isCallExpression(parent)) return false;
  const callee = parent.expression.getText();
  if (callee === "Object.assign") return parent.arguments[0] !== node;
  return /^(?:Object\.(?:keys|values|entries)|structuredClone)$/.test(callee);
}
