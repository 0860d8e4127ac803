import ts from "#typescript";
import { cppSyntax, syntaxError } from "../diagnostics/ruleset/syntax.js";
import type { LineMap } from "../text/lines.js";
import { DialectReader, type Vocabulary } from "./dialect.js";
import { findForeignSyntax } from "./foreign-syntax.js";
import { isNomatchVariable } from "./lookalikes.js";
import { Mask } from "./mask.js";
import { readOutline } from "./outline.js";
import type { Token } from "./token.js";
import { tokenize } from "./tokenize.js";
import {
  type Dialect,
  type FileSyntax,
  type Range,
  type Report,
  type RulesetSyntax,
  between,
  isForm,
} from "./tree.js";

const MASKED_FILE = "/masked.ts";

/** What stands in the place of a form's header, so that it parses as an assignment, a call or an `if`. */
const FORM_MASKS = { derive: "_=", check: "_(", when: "if(" };

/** Reads a ruleset file with one pass of TypeScript's scanner and one of its parser. */
export function parseRulesets(
  text: string,
  lines: LineMap,
  vocabulary: Vocabulary,
  reportAll: Report,
): FileSyntax {
  const report = oncePerLine(text, lines, reportAll);
  const first = tokenize(text, (name) => vocabulary.isTable(name));
  const mask = new Mask();
  const { declaresNomatch, ...found } = survey(first, mask, report);
  const { rulesets, braces } = readOutline(first, report);
  const reader = new DialectReader(mask, vocabulary, declaresNomatch, report);
  for (const [rule, brace] of braces) reader.readBody(brace, rule.end);
  const tree = ts.createSourceFile(
    MASKED_FILE,
    maskOutline(text, rulesets, mask),
    { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
    true,
  );
  const errors = syntaxErrorsOf(tree);
  reportForeignSyntax(first, errors, reader.dialect, text, lines, report);
  for (const { start, length, messageText } of errors) {
    const at = { start: Math.min(start, text.length), end: Math.min(start + length, text.length) };
    report(syntaxError, at, ts.flattenDiagnosticMessageText(messageText, " "));
  }
  return { tree, rulesets, dialect: reader.dialect, ...found };
}

/** Where a line that the parser has refused is C++, says what to write instead. */
function reportForeignSyntax(
  first: Token,
  errors: readonly ts.DiagnosticWithLocation[],
  { foreignWords }: Dialect,
  text: string,
  lines: LineMap,
  report: Report,
): void {
  const refused = new Set(errors.map(({ start }) => lines.positionAt(start).line));
  for (const { start } of foreignWords) refused.delete(lines.positionAt(start).line);
  for (let token = first; refused.size > 0 && !token.isEnd; token = token.next) {
    const found = refused.delete(lines.positionAt(token.start).line) && findForeignSyntax(token);
    if (!found) continue;
    const written = text.slice(found.at.start, found.at.end).replace(/\s+/g, " ");
    report(cppSyntax, found.at, written, found.hint, found.replacement);
  }
}

/** After one mistake, what else TypeScript's parser finds in that line or at the next token is mostly caused by it. */
function oncePerLine(text: string, lines: LineMap, report: Report): Report {
  const [linesWithErrors, following] = [new Set<number>(), new Set<number>()];
  const space = /\s*/y;
  return (diagnostic, at, ...args) => {
    const { line } = lines.positionAt(at.start);
    const isFollowUpError =
      (diagnostic as unknown) === syntaxError && (linesWithErrors.has(line) || following.has(at.start));
    if (!isFollowUpError) report(diagnostic, at, ...args);
    linesWithErrors.add(line);
    if ((diagnostic as unknown) === cppSyntax) linesWithErrors.add(lines.positionAt(at.end).line);
    space.lastIndex = at.end;
    if (space.test(text)) following.add(space.lastIndex);
  };
}

type Survey = Pick<FileSyntax, "dollarNames" | "literals" | "includes"> & { declaresNomatch: boolean };

/** Gathers what is wanted from the tokens of the whole file, within rules or not. */
function survey(first: Token, mask: Mask, report: Report): Survey {
  const found = {
    declaresNomatch: false,
    dollarNames: new Set<string>(),
    literals: [] as Range[],
    includes: [] as Range[],
  };
  for (let token = first; !token.isEnd; token = token.next) {
    const { text, start, end } = token;
    if (token.isName && text.includes("$")) found.dollarNames.add(text);
    else if (isNomatchVariable(token)) found.declaresNomatch = true;
    else if (text.length > 2 && /^["'`}]/.test(text)) found.literals.push({ start, end });
    else if (!token.inside && (text === "#include" || isUsingNamespace(token))) {
      let last = token;
      while (!last.next.startsLine && !last.next.isEnd) last = last.next;
      report(
        cppSyntax,
        between(token, last),
        text === "using" ? "using namespace" : text,
        'Use import, as in: import "./schema.ddl";',
      );
      found.includes.push(between(token, last));
      mask.replace(between(token, last));
    }
  }
  return found;
}

function isUsingNamespace({ text, next }: Token): boolean {
  return text === "using" && next.text === "namespace" && next.next.isName && !next.next.startsLine;
}

/** Leaves nothing of a ruleset but the bodies of its rules, as statements at the top of the file. */
function maskOutline(text: string, rulesets: readonly RulesetSyntax[], mask: Mask): string {
  // Braces that a half-typed rule lacks go where the next header was, or after the end of the file.
  let missingBraces = "";
  const blank = (start: number, end: number): void => {
    const filler = `${missingBraces};`;
    mask.replace({ start, end }, filler);
    missingBraces = missingBraces.slice(end - start);
  };
  for (const ruleset of rulesets) {
    let position = ruleset.start;
    for (const { header, body, unclosed } of ruleset.rules) {
      blank(position, body.start);
      if (header && isForm(header.event)) mask.replace(header, FORM_MASKS[header.event]);
      missingBraces += "}".repeat(unclosed);
      position = body.end;
    }
    blank(position, ruleset.end);
  }
  return mask.apply(text) + (missingBraces && `\n${missingBraces}`);
}

/** The parser's errors are public only through a program, so this makes one that holds nothing else. */
function syntaxErrorsOf(tree: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const host: ts.CompilerHost = {
    getSourceFile: () => tree,
    fileExists: (file) => file === MASKED_FILE,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
  };
  const program = ts.createProgram([MASKED_FILE], { noLib: true, noResolve: true, types: [] }, host);
  return program.getSyntacticDiagnostics(tree);
}
