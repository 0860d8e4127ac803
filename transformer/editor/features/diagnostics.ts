// Diagnostics and their quick fixes.
import type { CodeAction, Diagnostic as Problem, Range } from "@volar/language-service";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import { mappingAt, sourceRange } from "../../project/positions.js";
import { hasErrors, isDuplicateDiagnostic, isError } from "../../project/translated-file.js";
import { withSourceNames } from "../../codegen/rules/generated-names.js";
import type { DialectCode } from "../core/dialect-code.js";
import type { Workspace } from "../core/workspace.js";

const [ERROR, WARNING] = [1, 2] as const;

export function dialectDiagnostics(workspace: Workspace, { translation }: DialectCode): Problem[] {
  return translation.diagnostics.map((diagnostic) => toProblem(workspace, diagnostic));
}

/** Takes what TypeScript has found in a translation to the source, as the build does. */
export function typeScriptDiagnostics(
  workspace: Workspace,
  code: DialectCode,
  problems: readonly Problem[],
): Problem[] {
  const { file, text, translation } = code;
  const dependsOnInvalidSchema = translation.schemas.some((schema) =>
    hasErrors(workspace.code(schema)?.translation ?? { diagnostics: [] }),
  );
  const document = workspace.translationOf(code);
  return (dependsOnInvalidSchema ? [] : problems).flatMap((problem) => {
    const [start, end] = [document.offsetAt(problem.range.start), document.offsetAt(problem.range.end)];
    const at = sourceRange(translation.mappings, { start, end });
    const isInGeneratedCode =
      problem.severity !== ERROR && mappingAt(translation.mappings, start)?.kind !== "verbatim";
    if (isInGeneratedCode || isDuplicateDiagnostic(translation, Number(problem.code), at.start, at.end))
      return [];
    const ours = translation.explain?.(Number(problem.code), at.start, at.end);
    if (ours && translation.diagnostics.includes(ours)) return [];
    if (ours) {
      code.explained.set(at.start, ours);
      return toProblem(workspace, ours);
    }
    return {
      ...problem,
      range: workspace.locate({ file, ...at }).range,
      message: withSourceNames(problem.message as string, text),
    };
  });
}

export function quickFixesIn(
  workspace: Workspace,
  { file, translation, explained }: DialectCode,
  range: Range,
): CodeAction[] {
  const document = workspace.document(file);
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return [...translation.diagnostics, ...explained.values()]
    .filter(({ span }) => span.start <= end && start <= span.end)
    .flatMap((diagnostic) =>
      diagnostic.fixes.map(({ title, span, text }): CodeAction => {
        const { uri, range } = workspace.locate(span);
        return {
          title,
          kind: "quickfix",
          isPreferred: diagnostic.fixes.length === 1,
          diagnostics: [toProblem(workspace, diagnostic)],
          edit: { changes: { [uri]: [{ range, newText: text }] } },
        };
      }),
    );
}

function toProblem(workspace: Workspace, diagnostic: Diagnostic): Problem {
  const { code, message, hint, span, related } = diagnostic;
  return {
    range: workspace.locate(span).range,
    severity: isError(diagnostic) ? ERROR : WARNING,
    source: "rulewright",
    code: `RW${code}`,
    message: hint ? `${message}\n${hint}` : message,
    relatedInformation: related.map((other) => ({
      location: workspace.locate(other.span),
      message: other.message,
    })),
  };
}
