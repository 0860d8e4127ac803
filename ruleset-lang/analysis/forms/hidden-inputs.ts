// What a form's expression may not use: whatever can change without a commit, and any write.

import ts from "#typescript";
import { hiddenInput, writeInForm } from "../../diagnostics/ruleset/formulas.js";
import { Declarations } from "../names/declarations.js";
import { accessOf, callOf, isAssignment, isIncrement, unwrap, walk } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";

type Finding = readonly [what: string, hint: string];

const CLOCK: Finding = [
  "the clock",
  "Store the time in a field. To act when it comes, use on_time, or a 'when' with { for: ... }.",
];
const CHANCE: Finding = [
  "a random number",
  "Draw it once, in a before_commit rule, and store it in a field.",
];
const VARIABLE_HINT = "Make it a const, or keep the value in a row.";

export function reportHiddenInputs(expression: ts.Expression, scope: Scope): void {
  const { file, event, constructs } = scope.rule;
  const locals = new Declarations();
  walk(expression, (node) => {
    if (ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node))
      locals.add(node);
    return true;
  });
  const planned = constructs.filter(({ kind }) => kind === "path" || kind === "mistake" || kind === "table");
  walk(expression, (node) => {
    const target = targetOfWrite(node);
    if (target && !locals.find(rootOf(target).getText())) file.report(writeInForm, file.rangeOf(node), event);
    if (!ts.isIdentifier(node)) return !ts.isTypeNode(node);
    const at = file.nameOf(node);
    if (
      locals.find(at.text) ||
      isPropertyName(node) ||
      planned.some(({ start, end }) => start <= at.start && at.end <= end)
    )
      return false;
    const finding = examineName(node, scope);
    if (finding) file.report(hiddenInput, at, event, ...finding);
    return false;
  });
  for (const construct of constructs) {
    const isWrite =
      construct.kind === "after commit" || (construct.kind === "table" && construct.as === "class");
    if (isWrite) file.report(writeInForm, construct, event);
  }
}

function examineName(node: ts.Identifier, { names, rule }: Scope): Finding | undefined {
  const declaration = names.find(node.text);
  if (declaration) return examineDeclared(declaration, node);
  if (node.text !== "rule_context") return examineGlobal(node.text, node);
  const hint = "Its value has to follow from the rows alone. Only a check can look at rule_context.old.";
  return rule.event === "check" ? undefined : ["rule_context", hint];
}

function examineDeclared(declaration: ts.Identifier, use: ts.Identifier): Finding | undefined {
  const variables = ts.findAncestor(
    declaration,
    (node) => ts.isVariableDeclarationList(node) || ts.isStatement(node),
  );
  if (variables && ts.isVariableDeclarationList(variables) && !(variables.flags & ts.NodeFlags.Const)) {
    return [`'${declaration.text}', a variable that can change`, VARIABLE_HINT];
  }
  const from = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  const isRowClass = from && ts.isStringLiteral(from) && from.text.endsWith(".ddl");
  if (!isRowClass || /^(?:typeName|typeId)$/.test(accessOf(use)?.name.text ?? "")) return undefined;
  return ["a row class", "Reach the rows by a path. '/table' is all rows of a table, as in count(/line)."];
}

/** @param node the name, or `globalThis.name` */
function examineGlobal(name: string, node: ts.Node): Finding | undefined {
  const access = accessOf(node);
  const member = access?.name.text;
  const { parent } = node;
  switch (name) {
    case "globalThis":
      if (access && member !== "Date" && member !== "Math" && !callOf(access))
        return [`'${member}', a variable that can change`, VARIABLE_HINT];
      return access && examineGlobal(member!, access);
    case "Date":
      return member === "now" || callOf(node) || (ts.isNewExpression(parent) && !parent.arguments?.length)
        ? CLOCK
        : undefined;
    case "Temporal":
      return member === "Now" ? CLOCK : undefined;
    case "now":
      return callOf(node)?.arguments.length === 0 ? CLOCK : undefined;
    case "performance":
      return CLOCK;
    case "Math":
      return member === "random" ? CHANCE : undefined;
    case "crypto":
      return CHANCE;
    case "process":
      return ["'process', which can change", VARIABLE_HINT];
    default:
      return undefined;
  }
}

function targetOfWrite(node: ts.Node): ts.Expression | undefined {
  if (isAssignment(node)) return node.left;
  if (isIncrement(node)) return node.operand;
  return ts.isDeleteExpression(node) ? node.expression : undefined;
}

function rootOf(target: ts.Expression): ts.Expression {
  const node = unwrap(target);
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
    ? rootOf(node.expression)
    : node;
}

function isPropertyName(node: ts.Identifier): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}
