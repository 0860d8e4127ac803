import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { withoutSilenced } from "../diagnostics/silence.js";
import { checkSize, nestedTooDeeply } from "../source-files/limits.js";
import { LineMap } from "../text/lines.js";
import type { ReadSchema } from "../text/source.js";
import { findSchemaImports } from "../syntax/imports.js";
import { parseRulesets } from "../syntax/parse.js";
import { TooDeep } from "../syntax/tokenize.js";
import type { Report } from "../syntax/tree.js";
import { FileDraft } from "./names/draft.js";
import type { Analysis } from "./model/result.js";
import { planRulesets } from "./rulesets.js";
import { SchemaLoader } from "./names/schemas.js";
import { Vocabulary } from "./model/vocabulary.js";

/** Finds what a `.ruleset` text means. It goes on after a mistake, and never throws for one. */
export function analyse(file: string, text: string, readSchema: ReadSchema): Analysis {
  const tooLarge = checkSize(file, text);
  if (tooLarge) return unreadFile(file, text, tooLarge);
  try {
    return analyseWithinLimits(file, text, readSchema);
  } catch (error) {
    // Nesting without brackets, such as a million `!`, shows only when TypeScript's parser runs out of stack.
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    if (!(error instanceof TooDeep) && !isOverflow) throw error;
    const { start, end } = error instanceof TooDeep ? error.at : { start: 0, end: 0 };
    return unreadFile(file, text, nestedTooDeeply({ file, start, end }));
  }
}

function analyseWithinLimits(file: string, text: string, readSchema: ReadSchema): Analysis {
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic, { start, end }, ...args) => {
    diagnostics.push(
      diagnostic({ file, start: Math.min(start, text.length), end: Math.min(end, text.length) }, ...args),
    );
  };
  const lines = new LineMap(text);
  const schemas = new SchemaLoader(file, readSchema, report);
  const specifiers = findSchemaImports(text);
  for (const specifier of specifiers) schemas.load(specifier);
  const vocabulary = new Vocabulary(schemas.imports.map(({ schema }) => schema));

  const syntax = parseRulesets(text, lines, vocabulary, report);
  const withRules = syntax.rulesets.find(({ rules }) => rules.length > 0);
  if (withRules && specifiers.length === 0) {
    schemas.reportNone(withRules.name, /^\ufeff?(?:#!.*(?:\r\n|[\r\n]))?/.exec(text)![0].length);
  }
  const draft = new FileDraft(file, text, syntax, vocabulary, report, diagnostics);
  const rulesets = planRulesets(draft, lines, schemas.isComplete);
  diagnostics.sort((a, b) => a.span.start - b.span.start || a.code - b.code);
  return {
    file,
    text,
    lines,
    syntax,
    imports: schemas.imports,
    dependencies: [...schemas.dependencies],
    vocabulary,
    rulesets,
    references: draft.references.sort((a, b) => a.start - b.start),
    diagnostics: withoutSilenced(withoutRepeats(diagnostics), text, syntax.literals),
  };
}

/** A marked field is looked at twice: to find the anchor, and as a path. */
function withoutRepeats(sorted: readonly Diagnostic[]): Diagnostic[] {
  return sorted.filter(
    ({ code, span }, i) => code !== sorted[i - 1]?.code || span.start !== sorted[i - 1].span.start,
  );
}

function unreadFile(file: string, text: string, diagnostic: Diagnostic): Analysis {
  const nothing = { imports: [], dependencies: [], rulesets: [], references: [] };
  return {
    file,
    text,
    lines: new LineMap(""),
    vocabulary: new Vocabulary([]),
    ...nothing,
    diagnostics: [diagnostic],
  };
}
