import type { Renderable } from "../../ruleset-lang/diagnostics/render.js";
import { printDiagnostics } from "../hosts/report.js";
import { isError } from "../hosts/translated-file.js";

/** Prints each diagnostic once, although several projects may have met it, and gives the exit status. */
export function conclude(diagnostics: readonly Renderable[]): number {
  const byIdentity = new Map(diagnostics.map((each) => [JSON.stringify([each.span, each.message]), each]));
  printDiagnostics([...byIdentity.values()]);
  return diagnostics.some(isError) ? 1 : 0;
}
