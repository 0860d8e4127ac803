import type { Renderable } from "../../../ruleset-lang/diagnostics/render.js";
import { printDiagnostics } from "../../project/report.js";
import { isError } from "../../project/translated-file.js";

/** Prints each diagnostic once, although several projects may have met it, and gives the exit status. */
export function report(diagnostics: readonly Renderable[]): number {
  const byIdentity = new Map(diagnostics.map((each) => [JSON.stringify([each.span, each.message]), each]));
  const files = [...new Set(diagnostics.map(({ span }) => span?.file))];
  const inOrder = [...byIdentity.values()].sort(
    (a, b) =>
      files.indexOf(a.span?.file) - files.indexOf(b.span?.file) ||
      (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
  printDiagnostics(inOrder);
  return diagnostics.some(isError) ? 1 : 0;
}
