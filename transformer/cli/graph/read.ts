import { basename } from "node:path";
import ts from "#typescript";
import { analyse } from "../../../ruleset-lang/analysis/analyse.js";
import type { Member, RulePlan } from "../../../ruleset-lang/analysis/model/result.js";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import {
  type Program,
  programOf,
  type SourceRule,
  type SourceSchema,
} from "../../../runtime/graph/program.js";
import { qualifiedName, toDefinition } from "../../codegen/rows/definition.js";
import { spellPath } from "../../codegen/rules/form.js";
import { displayName, printDiagnostics } from "../../project/report.js";
import { readSchema } from "../../project/resolve.js";
import { DIALECT_EXTENSIONS, readSource, SOURCE_EXTENSIONS } from "../../project/sources.js";
import { isError } from "../../project/translated-file.js";
import { InputError } from "../common/errors.js";
import { expandOperands } from "../project/files.js";
import { dialectFilesFrom } from "./imports.js";

/** Analyses the files. If they have errors, it prints those and gives `undefined`. */
export function readProgram(operands: readonly string[]): Program | undefined {
  const isFolders = operands.every((operand) => ts.sys.directoryExists(operand));
  const files = dialectFilesFrom(
    expandOperands(operands, isFolders ? DIALECT_EXTENSIONS : SOURCE_EXTENSIONS),
  );
  if (files.length === 0)
    throw new InputError(`no schema or ruleset is imported by ${operands.join(" or ")}.`);

  const diagnostics: Diagnostic[] = [];
  const parseFile = <T extends { diagnostics: readonly Diagnostic[] }>(
    file: string,
    parse: (text: string) => T,
  ): T => {
    const source = readSource(file)!;
    const result = parse(source.text);
    diagnostics.push(...(source.diagnostics.length > 0 ? source : result).diagnostics);
    return result;
  };
  const analyses = files
    .filter((file) => file.endsWith(".ruleset"))
    .map((file) => parseFile(file, (text) => analyse(file, text, readSchema)));
  const imported = analyses.flatMap(({ imports }) => imports.map(({ schema }) => schema.file));
  const parsed = [...new Set([...imported, ...files.filter((file) => file.endsWith(".ddl"))])].map(
    (file) => parseFile(file, (text) => parseSchema(file, text)).schema,
  );
  // The graph goes to the standard output, so diagnostics must not.
  printDiagnostics(diagnostics, process.stderr);
  if (diagnostics.some(isError)) return undefined;

  const schemas = new Map<string, SourceSchema>(
    parsed.map((schema) => [
      schema.file,
      { definition: toDefinition(schema) as SourceSchema["definition"], file: displayName(schema.file) },
    ]),
  );
  const rules = analyses.flatMap(({ file, imports, rulesets }) => {
    const place = { file: basename(file), schemas: imports.map(({ schema }) => schemas.get(schema.file)!) };
    return rulesets.flatMap(({ name, rules }) =>
      rules.map((rule) => ({ ...place, ruleset: name, ...factsOf(rule) })),
    );
  });
  return programOf([...schemas.values()], rules);
}

function factsOf(rule: RulePlan): Omit<SourceRule, "ruleset" | "file" | "schemas"> {
  const spell = ({ table, member }: Member): string => `${qualifiedName(table)}.${member.name}`;
  return {
    name: rule.name,
    line: rule.line,
    table: qualifiedName(rule.anchor!.table),
    trigger: rule.event,
    beforeCommit: rule.syntax.header?.beforeCommit !== undefined,
    paths: rule.form?.inputs.map(spellPath).filter(Boolean),
    fields: rule.triggers?.map(({ name }) => name),
    reads: rule.reads.map(spell),
    writes: rule.writes.map(spell),
    inserts: rule.inserts.map(qualifiedName),
    removes: rule.removes.map(qualifiedName),
  };
}
