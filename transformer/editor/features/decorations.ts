// What is drawn over the text: semantic colours and inlay hints.
import type { InlayHint, SemanticToken, SemanticTokensLegend } from "@volar/language-service";
import { isMany } from "../../../ruleset-lang/analysis/model/plan.js";
import type { DialectCode } from "../core/dialect-code.js";
import { referencesIn } from "../core/symbols.js";
import type { Document } from "../core/workspace.js";

export const TOKEN_TYPES = {
  table: "class",
  field: "property",
  link: "property",
  tag: "typeParameter",
} as const;

export function semanticTokensOf(
  code: DialectCode,
  document: Document,
  legend: SemanticTokensLegend,
): SemanticToken[] {
  return referencesIn(code)
    .filter(({ start }, i, all) => start !== all[i - 1]?.start)
    .map(({ start, end, kind }) => {
      const { line, character } = document.positionAt(start);
      return [line, character, end - start, legend.tokenTypes.indexOf(TOKEN_TYPES[kind]), 0];
    });
}

/** A note after each statement or head that repeats without saying so. */
export function inlayHintsOf({ analysis, text }: DialectCode, document: Document): InlayHint[] {
  const constructs = analysis?.rulesets.flatMap(({ rules }) =>
    rules.flatMap(({ constructs }) => constructs ?? []),
  );
  return (constructs ?? []).flatMap((construct) => {
    if (construct.kind !== "repeat" || construct.loop) return [];
    const names = construct.rows.filter(isMany).map(({ name }) => name);
    if (names.length === 0) return [];
    const { head } = construct;
    const end =
      head.start === construct.start
        ? head.end
        : head.end + /^\s*\)|/.exec(text.slice(head.end, head.end + 80))![0].length;
    return { position: document.positionAt(end), label: `for each ${names.join(", ")}`, paddingLeft: true };
  });
}
