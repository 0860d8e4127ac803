import type ts from "typescript";
import type { Diagnostic } from "../../ruleset-lang/diagnostics/diagnostic.js";
import { translateWithAnalysis } from "../translate.js";
import type { Translation } from "../codegen/translation.js";
import { readSchema } from "./resolve.js";
import { readSource } from "./sources.js";

/** The codes under which we report what TypeScript's parser has refused in a ruleset. */
const SYNTAX_ERRORS = [73001, 73010];
/** TypeScript numbers its syntax errors below this. */
const FIRST_TYPE_ERROR = 2000;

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
  // If the file could not be decoded, any other error in it is probably a result of the wrong characters.
  const diagnostics = decoded.diagnostics.length > 0 ? decoded.diagnostics : translation.diagnostics;
  return { ...translation, diagnostics, file, source: decoded.text };
}

export function isError({ severity }: Pick<Diagnostic, "severity">): boolean {
  return severity === "error";
}

/** Whether a diagnostic of TypeScript's, at this range of the source, repeats an error that we have reported. */
export function isDuplicateDiagnostic(
  { diagnostics }: Translation,
  code: number,
  start: number,
  end: number,
): boolean {
  // A syntax error in the source is copied into the translation, where it causes further ones elsewhere.
  if (code < FIRST_TYPE_ERROR && diagnostics.some((each) => SYNTAX_ERRORS.includes(each.code))) return true;
  return diagnostics.some((each) => isError(each) && start <= each.span.end && each.span.start <= end);
}

export function hasErrors({ diagnostics }: Pick<Translation, "diagnostics">): boolean {
  return diagnostics.some(isError);
}
