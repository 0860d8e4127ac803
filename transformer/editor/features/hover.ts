import {
  type PathInfo,
  type Reference,
  type RulePlan,
  ruleAt,
} from "../../../ruleset-lang/analysis/model/result.js";
import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { DialectCode } from "../core/dialect-code.js";
import { referenceAt } from "../core/symbols.js";
import { describe } from "./describe.js";
import { describeInputs } from "./form-inputs.js";
import { KEYWORD_DOCS } from "./keywords.js";

const LOOPS: Record<PathInfo["loop"], string> = {
  opens: "It loops over each row that it reaches.",
  shares: "It opens no loop: it stays in one that another path has opened.",
  none: "It does not loop: it reaches one row at most.",
};

/** Markdown about the name at an offset, if it is one of the dialect's. */
export function hoverAt(code: DialectCode, offset: number): (Range & { markdown: string }) | undefined {
  const isAt = ({ start, end }: Range): boolean => start <= offset && offset <= end;
  const rule = code.analysis && ruleAt(code.analysis, offset);
  const reference = referenceAt(code, offset);
  if (reference) {
    const { line, doc } = describe(reference);
    const path = rule?.paths.findLast(isAt);
    const parts = [
      `\`\`\`ddl\n${line}\n\`\`\``,
      doc && escapeMarkdown(doc),
      derivationOf(reference, code),
      path && routeOf(path, rule!),
    ];
    return { start: reference.start, end: reference.end, markdown: parts.filter(Boolean).join("\n\n") };
  }
  const starts = (rule?.constructs ?? []).flatMap((construct) => {
    if (construct.kind === "repeat") {
      const { nomatch, loop } = construct;
      return [...(loop?.ordering?.words ?? []), ...(nomatch ? [nomatch.keyword] : [])].map(
        ({ start }) => start,
      );
    }
    return ["aggregate", "after commit", "now"].includes(construct.kind) ? construct.start : [];
  });
  const { label, header } = rule?.syntax ?? {};
  const inputs = rule && describeInputs(rule);
  if (inputs && label && isAt(label)) return { start: label.start, end: label.end, markdown: inputs };
  if (header) starts.push(header.start);
  if (header?.beforeCommit) starts.push(code.text.indexOf(header.event, header.beforeCommit.end));
  for (const start of starts.filter((start) => start <= offset)) {
    const [word] = /^\w*/.exec(code.text.slice(start, start + 20))!;
    const meaning = KEYWORD_DOCS.get(word === "order" || word === "by" ? "order by" : word);
    const markdown = inputs && start === header?.start ? `${meaning}\n\n${inputs}` : meaning;
    if (markdown && offset <= start + word.length) return { start, end: start + word.length, markdown };
  }
  return undefined;
}

/** For a derived field: that it is one, and what it follows if its formula is in this file. */
function derivationOf(reference: Reference, { analysis }: DialectCode): string | undefined {
  if (reference.kind !== "field" || !reference.field.derived) return undefined;
  const formula = analysis?.rulesets
    .flatMap(({ rules }) => rules)
    .find(({ event, triggers }) => event === "derive" && triggers?.[0] === reference.field);
  if (!formula) return "Derived: only its formula writes it.";
  return `Derived: only the formula on line ${formula.line} writes it. ${describeInputs(formula) ?? ""}`;
}

function routeOf({ row, route, loop }: PathInfo, { anchor }: RulePlan): string {
  return row === anchor ? "Of the anchor." : `Route: \`${route}\`. ${LOOPS[loop]}`;
}

function escapeMarkdown(doc: string): string {
  return doc.replace(/[\\<[\]*_#&|~]/g, "\\$&");
}
