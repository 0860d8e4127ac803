import type ts from "typescript";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import type { Span } from "../../../ruleset-lang/text/source.js";
import { withSourceNames } from "../../codegen/rules/generated-names.js";
import type { TypeScript } from "../../project/config.js";
import { sourceRange } from "../../project/positions.js";
import { EXPLAINED_SOURCE, OUR_SOURCE } from "../../project/report.js";
import { readSource } from "../../project/sources.js";
import {
  hasErrors,
  isDuplicateDiagnostic,
  isError,
  type TranslatedFile,
} from "../../project/translated-file.js";
import { originalFiles, wrapDiagnostics, type DiagnosticsKind } from "./internals.js";
import type { Resolver } from "./resolver.js";

type Place = Pick<ts.Diagnostic, "file" | "start" | "length">;

/** Makes a program report the translator's errors, and its own at the user's line and column. */
export function reportInSource(
  compiler: TypeScript,
  program: ts.Program,
  files: ReadonlyMap<string, TranslatedFile>,
  resolver: Resolver,
): void {
  const original = originalFiles(compiler, program, (name) => files.get(name)?.source);
  const placeOf = ({ file, start, end }: Span): Place => ({
    file: original(file) ?? unparsedSourceFile(compiler, file),
    start,
    length: end - start,
  });

  function inSource<D extends ts.DiagnosticRelatedInformation>(diagnostic: D): D {
    const { file, start = 0, length = 0 } = diagnostic;
    const translated = file && files.get(file.fileName);
    if (!translated) return diagnostic;
    const range = sourceRange(translated.mappings, { start, end: start + length });
    const ours = translated.explain?.(diagnostic.code, range.start, range.end);
    if (ours) return { ...diagnostic, ...toTypeScript(compiler, ours, placeOf), source: EXPLAINED_SOURCE };
    const messageText = reworded(diagnostic.messageText, translated.source);
    return { ...diagnostic, messageText, ...placeOf({ file: file.fileName, ...range }) };
  }

  function isDuplicate({ file, code, start = 0, length = 0 }: ts.Diagnostic): boolean {
    const translated = file && files.get(file.fileName);
    return translated !== undefined && isDuplicateDiagnostic(translated, code, start, start + length);
  }

  /** The row classes of a schema with errors may be incomplete, so type errors in its importers may be false. */
  function dependsOnInvalidSchema({ file }: Place): boolean {
    const used = file ? [file.fileName, ...resolver.importsOf(file.fileName)] : [];
    return used.some((name) => isInvalidSchema(files.get(name)));
  }

  function ownErrors(file: ts.SourceFile | undefined): ts.Diagnostic[] {
    const chosen = file ? [files.get(file.fileName)] : [...files.values()];
    const errors = chosen.flatMap((each) => each?.diagnostics.filter(isError) ?? []);
    return errors.map((error) => toTypeScript(compiler, error, placeOf));
  }

  wrapDiagnostics(program, (kind, get) => (file, token) => {
    const found = get(file, token);
    const mapped = found
      .map((each) => inSource({ ...each, relatedInformation: each.relatedInformation?.map(inSource) }))
      .filter(
        (each) => !isDuplicate(each) && (kind === "getSyntacticDiagnostics" || !dependsOnInvalidSchema(each)),
      );
    const all = includesOwnErrors(kind, found, program) ? [...ownErrors(file), ...mapped] : mapped;
    return compiler.sortAndDeduplicateDiagnostics(all);
  });
}

function reworded<Text extends string | ts.DiagnosticMessageChain>(text: Text, source: string): Text {
  if (typeof text === "string") return withSourceNames(text, source) as Text;
  const chain: ts.DiagnosticMessageChain = text;
  const next = chain.next?.map((detail) => reworded(detail, source));
  return { ...chain, messageText: withSourceNames(chain.messageText, source), next } as Text;
}

export function isInvalidSchema(translated: TranslatedFile | undefined): boolean {
  return translated !== undefined && translated.file.endsWith(".ddl") && hasErrors(translated);
}

/**
 * The translator's errors are reported with the type errors. tsc skips those after a syntax error and under
 * `noCheck`, and then ours are reported with the syntax errors.
 */
function includesOwnErrors(
  kind: DiagnosticsKind,
  found: readonly ts.Diagnostic[],
  program: ts.Program,
): boolean {
  if (kind === "getSyntacticDiagnostics") return found.length > 0 || !!program.getCompilerOptions().noCheck;
  return kind === "getSemanticDiagnostics" || kind === "getProgramDiagnostics";
}

export function toTypeScript(
  compiler: TypeScript,
  { code, severity, message, hint, span, related }: Diagnostic,
  placeOf: (span: Span) => Place,
): ts.Diagnostic {
  const { Error, Warning, Message } = compiler.DiagnosticCategory;
  return {
    ...placeOf(span),
    code,
    source: OUR_SOURCE,
    category: severity === "error" ? Error : Warning,
    messageText: hint ? `${message}\n  hint: ${hint.replaceAll("\n", "\n        ")}` : message,
    relatedInformation: related.map((other) => ({
      ...placeOf(other.span),
      code,
      category: Message,
      messageText: other.message,
    })),
  };
}

/** A file for a diagnostic to point into, when the program does not hold it. */
export function unparsedSourceFile(compiler: TypeScript, file: string): ts.SourceFile {
  const text = readSource(file)?.text ?? "";
  const blank = compiler.createSourceFile(file, "", compiler.ScriptTarget.Latest);
  return Object.assign(blank, { text, end: text.length });
}
