import { analyse } from "../ruleset-lang/analysis/analyse.js";
import type { Analysis } from "../ruleset-lang/analysis/model/result.js";
import { explainTypeError } from "../ruleset-lang/analysis/checks/type-errors.js";
import { type ParsedSchema, parseSchema } from "../ruleset-lang/ddl/parse.js";
import { generateRowClasses } from "./codegen/rows/generate.js";
import { generateRules } from "./codegen/rules/file.js";
import type { ReadSchema, Translation } from "./codegen/translation.js";

/** Turns a `.ddl` or `.ruleset` text into a TypeScript module. It reads no file except through `readSchema`. */
export function translate(file: string, text: string, readSchema: ReadSchema): Translation {
  const {
    text: output,
    mappings,
    diagnostics,
    schemas,
  } = translateWithAnalysis(file, text, readSchema).translation;
  return { text: output, mappings, diagnostics, schemas };
}

/** @internal A translation, with what the text was found to mean. */
export function translateWithAnalysis(
  file: string,
  text: string,
  readSchema: ReadSchema,
): { translation: Translation; parsed?: ParsedSchema; analysis?: Analysis } {
  if (file.endsWith(".ddl")) {
    const parsed = parseSchema(file, text);
    return {
      parsed,
      translation: { ...generateRowClasses(parsed.schema), diagnostics: parsed.diagnostics, schemas: [] },
    };
  }
  const analysis = analyse(file, text, readSchema);
  const { diagnostics, dependencies: schemas } = analysis;
  const explain: Translation["explain"] = (...error) => explainTypeError(analysis, ...error);
  return { analysis, translation: { ...generateRules(analysis), diagnostics, schemas, explain } };
}
