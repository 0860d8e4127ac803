import type ts from "typescript";
import type { Diagnostic } from "../../ruleset-lang/diagnostics/diagnostic.js";
import { translateWithAnalysis } from "../translate.js";
import type { Translation } from "../codegen/translation.js";
import { readSchema } from "./resolve.js";
import { readSource } from "./sources.js";

/** Our code for what TypeScript's parser has found in the source, and the first of its own after the parser's. */
const [SYNTAX_ERROR, FIRST_TYPE_ERROR] = [73001, 2000];

export interface TranslatedFile extends Translation {
  readonly file: string;
  /** The decoded text that was translated. */
  readonly source: string;
}

/** Translates the schema or ruleset at an absolute path. Gives `undefined` if there is no such file. */
export function translateFile(file: string, options?: ts.CompilerOptions): TranslatedFile | undefined {
  const decoded = readSource(file);
  if (!decoded) return undefined;
  const { translation } = translateWithAnalysis(file, decoded.text, (path, importer) =>
    readSchema(path, importer, options),
  );
  // Whatever else seems wrong in a text that could not be decoded is likely to be an echo of that.
  const diagnostics = decoded.diagnostics.length > 0 ? decoded.diagnostics : translation.diagnostics;
  return { ...translation, diagnostics, file, source: decoded.text };
}

export function isError({ severity }: Pick<Diagnostic, "severity">): boolean {
  return severity === "error";
}

/** Where the translator has objected, what TypeScript says about the same text only repeats it. */
export function isEchoAt({ diagnostics }: Translation, code: number, start: number, end: number): boolean {
  // One slip in the syntax derails the parser again in the generated code round it.
  if (code < FIRST_TYPE_ERROR && diagnostics.some((each) => each.code === SYNTAX_ERROR)) return true;
  return diagnostics.some((each) => isError(each) && start <= each.span.end && each.span.start <= end);
}

export function hasErrors({ diagnostics }: Pick<Translation, "diagnostics">): boolean {
  return diagnostics.some(isError);
}
