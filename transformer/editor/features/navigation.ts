// Definitions and references, across schemas, rulesets and TypeScript.
import type { Target } from "../../../ruleset-lang/analysis/model/result.js";
import type { Span } from "../../../ruleset-lang/text/source.js";
import { mappingAt } from "../../project/positions.js";
import type { DialectCode } from "../core/dialect-code.js";
import { declarationOf, referenceAt, symbolOf, type Use, usesIn } from "../core/symbols.js";
import type { Place, Workspace } from "../core/workspace.js";

/** A name under the cursor, and what it stands for. */
export interface NamedSymbol {
  readonly at: Span;
  readonly target: Target;
  readonly declaration: Span;
}

export function namedSymbolAt(workspace: Workspace, place: Place): NamedSymbol | undefined {
  const { file, code, offset } = place;
  const reference = code && referenceAt(code, offset);
  if (!reference) return code?.parsed ? undefined : namedInTypeScript(workspace, place);
  return {
    at: { file, start: reference.start, end: reference.end },
    target: reference,
    declaration: declarationOf(reference, file),
  };
}

export function usesOf(workspace: Workspace, { target, declaration }: NamedSymbol): Use[] {
  const ours = usesIn(workspace.codes(), declaration);
  const all = target.kind === "tag" ? ours : [...ours, ...usesInTypeScript(workspace, target, declaration)];
  const seen = new Set<string>();
  return all.filter(({ file, start }) => seen.size < seen.add(`${start} ${file}`).size);
}

/** A row class or one of its properties, in ordinary code. */
function namedInTypeScript(workspace: Workspace, { file, code, offset }: Place): NamedSymbol | undefined {
  const position = code ? generatedOffset(code, offset, "verbatim") : offset;
  const found =
    position === undefined ? undefined : workspace.typescript.getDefinitionAndBoundSpan(file, position);
  for (const { fileName, textSpan } of found?.definitions ?? []) {
    const schema = workspace.code(fileName);
    const mapping = schema?.parsed && mappingAt(schema.translation.mappings, textSpan.start);
    const target = mapping?.generated === textSpan.start && referenceAt(schema!, mapping.source);
    if (!target || target.kind === "tag") continue;
    const start = found!.textSpan.start + offset - position!;
    const at = { file, start, end: start + found!.textSpan.length };
    // An alias is TypeScript's own to rename.
    const name = target.kind === "table" ? target.table.className : symbolOf(target).name;
    if (workspace.document(file).getText().slice(at.start, at.end) === name) {
      return { at, target, declaration: declarationOf(target, fileName) };
    }
  }
  return undefined;
}

function usesInTypeScript(workspace: Workspace, target: Target, declaration: Span): Use[] {
  const position = generatedOffset(workspace.code(declaration.file)!, declaration.start, "name");
  if (position === undefined) return [];
  const isClass = target.kind === "table";
  const preferences = { providePrefixAndSuffixTextForRename: true };
  const found =
    workspace.typescript.findRenameLocations(declaration.file, position, false, false, preferences) ?? [];
  return found.flatMap(({ fileName: file, textSpan, prefixText: prefix, suffixText: suffix }) => {
    const code = workspace.code(file);
    const mapping = code && mappingAt(code.translation.mappings, textSpan.start);
    if (code && mapping?.kind !== "verbatim") return [];
    const start = textSpan.start + (mapping ? mapping.source - mapping.generated : 0);
    return { file, start, end: start + textSpan.length, prefix, suffix, isClass };
  });
}

function generatedOffset(
  { translation }: DialectCode,
  offset: number,
  kind: "name" | "verbatim",
): number | undefined {
  const mapping = translation.mappings.findLast(
    (each) => each.kind === kind && each.source <= offset && offset <= each.source + each.sourceLength,
  );
  return mapping && mapping.generated + offset - mapping.source;
}
