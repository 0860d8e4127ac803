import { isAbsolute, relative } from "node:path";
import ts from "#typescript";
import { renderDiagnostics, type Renderable } from "../../ruleset-lang/diagnostics/render.js";
import type { Span } from "../../ruleset-lang/text/source.js";
import { readSource, withSlashes } from "./sources.js";

/** The `source` of a `ts.Diagnostic` that the translator reported. */
export const OUR_SOURCE = "rulewright";
/** The `source` of a type error that TypeScript found and the translator replaced with a message of its own. */
export const EXPLAINED_SOURCE = "rulewright types";

/** Diagnostics as our commands print them. `terminal` adds the source lines and, if allowed, colour. */
export function formatDiagnostics(diagnostics: readonly Renderable[], terminal: boolean): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && !["0", "false"].includes(FORCE_COLOR);
  return renderDiagnostics(diagnostics, {
    readText: (file) => readSource(file)?.text,
    displayName,
    pretty: terminal || forced,
    color: forced || (terminal && !NO_COLOR && TERM !== "dumb"),
  });
}

export function printDiagnostics(
  diagnostics: readonly Renderable[],
  stream: NodeJS.WriteStream = process.stdout,
): void {
  if (diagnostics.length > 0) stream.write(formatDiagnostics(diagnostics, stream.isTTY));
}

/** A path from the working folder, as tsc shows it. */
export function displayName(file: string): string {
  return withSlashes(isAbsolute(file) ? relative(process.cwd(), file) : file);
}

export function fromTypeScript(diagnostic: ts.Diagnostic): Renderable {
  const related = (diagnostic.relatedInformation ?? []).flatMap((other) => {
    const span = spanOf(other);
    return span ? [{ span, message: messageOf(other) }] : [];
  });
  return {
    prefix: diagnostic.source === EXPLAINED_SOURCE ? "RW" : "TS",
    code: diagnostic.code,
    severity: diagnostic.category === ts.DiagnosticCategory.Error ? "error" : "warning",
    message: messageOf(diagnostic),
    span: spanOf(diagnostic),
    related,
  };
}

function messageOf({ messageText }: ts.DiagnosticRelatedInformation): string {
  return ts.flattenDiagnosticMessageText(messageText, "\n");
}

function spanOf({ file, start = 0, length = 0 }: ts.DiagnosticRelatedInformation): Span | undefined {
  return file && { file: file.fileName, start, end: start + length };
}
