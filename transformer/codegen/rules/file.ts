import ts from "#typescript";
import type { Analysis, RulesetPlan, SchemaImport } from "../../../ruleset-lang/analysis/model/result.js";
import { baseName } from "../../../ruleset-lang/analysis/names/schemas.js";
import type { FileSyntax, Range } from "../../../ruleset-lang/syntax/tree.js";
import type { Translation } from "../translation.js";
import { Rewriter } from "./rewriter.js";
import { Fingerprints } from "./fingerprint.js";
import { declareGlobals } from "./globals.js";
import { FileNames } from "./names.js";
import { printRule } from "./rule.js";

/** Prints a ruleset file's loop plans as TypeScript. What is outside its rulesets stays as it is. */
export function generateRules(analysis: Analysis): Pick<Translation, "text" | "mappings"> {
  const { syntax, rulesets } = analysis;
  if (!syntax) return { text: "export {};\n", mappings: [] };
  const rewriter = new Rewriter(analysis.text, syntax.literals);
  const names = new FileNames(analysis);
  const top = rulesets.length > 0 ? placeForImports(syntax) : undefined;
  const parts: Part[] = [
    ...(top === undefined ? [] : [{ start: top, print: () => printImports(analysis, rewriter, names) }]),
    ...syntax.includes.map((range) => dropping(range, rewriter)),
    ...rulesets.map((ruleset) => ({
      start: ruleset.syntax.start,
      print: () => printRuleset(ruleset, analysis, rewriter, names),
    })),
  ];
  printInOrder(parts, rewriter);
  return { text: rewriter.finish(), mappings: rewriter.mappings };
}

interface Part {
  readonly start: number;
  print(): void;
}

function dropping({ start, end }: Range, rewriter: Rewriter): Part {
  return { start, print: () => rewriter.drop(end) };
}

function printInOrder(parts: Part[], rewriter: Rewriter): void {
  for (const part of parts.sort((a, b) => a.start - b.start)) {
    rewriter.keep(part.start);
    part.print();
  }
}

/** CommonJS output keeps imports where they stand, so ours go above the first ruleset. */
function placeForImports({ tree, rulesets: [first] }: FileSyntax): number {
  return (
    tree.statements.findLast((node) => ts.isImportDeclaration(node) && node.end <= first.start)?.end ??
    first.start
  );
}

function printImports(analysis: Analysis, rewriter: Rewriter, names: FileNames): void {
  const lines = [`import * as ${names.runtime} from "rulewright/generated";`];
  for (const { schema, specifier } of schemasOf(analysis.rulesets, analysis)) {
    lines.push(`import * as ${names.module(schema)} from ${JSON.stringify(specifier)};`);
  }
  if (analysis.diagnostics.some(({ severity }) => severity === "error")) {
    lines.push(`declare let ${names.fresh("$mistake")}: any; void ${names.fresh("$mistake")};`);
  }
  lines.push(...declareGlobals(analysis.rulesets, names));
  const isAtRuleset = rewriter.position === analysis.rulesets[0].syntax.start;
  rewriter.replace(rewriter.position, `\n${lines.join("\n")}${isAtRuleset ? "\n" : ""}`);
}

function printRuleset(ruleset: RulesetPlan, analysis: Analysis, rewriter: Rewriter, names: FileNames): void {
  const { name, serialGroup, bodyStart, strays, closed, end } = ruleset.syntax;
  const schemas = schemasOf([ruleset], analysis).map(({ schema }) => `${names.module(schema)}.default`);
  const entries = [
    `name: ${JSON.stringify(name.text)}`,
    `file: ${JSON.stringify(baseName(analysis.file))}`,
    `schemas: [${schemas.join(", ")}]`,
    ...(serialGroup === undefined ? [] : [`serialGroup: ${JSON.stringify(serialGroup)}`]),
  ];
  rewriter.replace(name.start, "export const ");
  rewriter.keep(name.end);
  rewriter.replace(
    bodyStart,
    `: ${names.runtime}.Ruleset = ${names.runtime}.ruleset({ ${entries.join(", ")}, rules: [`,
  );
  const fingerprints = new Fingerprints(analysis);
  const rules = ruleset.rules.map((rule) => ({
    start: rule.syntax.start,
    print: () => printRule(rule, rewriter, names, analysis.vocabulary, fingerprints),
  }));
  printInOrder([...rules, ...strays.map((range) => dropping(range, rewriter))], rewriter);
  rewriter.keep(closed ? end - 1 : end);
  // Without the type, TypeScript would check every rule to answer the editor about one.
  rewriter.replace(end, `] as ${names.runtime}.Rule[] });`);
}

/** The schemas whose tables the rules touch. A database needs no others to subscribe them. */
function schemasOf(rulesets: readonly RulesetPlan[], { imports, vocabulary }: Analysis): SchemaImport[] {
  const tables = new Set(rulesets.flatMap(({ rules }) => rules.flatMap(({ tables }) => [...tables])));
  const used = new Set([...tables].map((table) => vocabulary.schemaOf(table)));
  return imports.filter(({ schema }) => used.has(schema));
}
