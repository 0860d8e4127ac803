import type { LanguageServicePluginInstance, Position } from "@volar/language-service";
import type { DialectCode } from "./core/dialect-code.js";
import { completeRuleset } from "./features/complete-ruleset.js";
import { completeSchema } from "./features/complete-schema.js";
import { hoverAt } from "./features/hover.js";
import type { Completions } from "./features/completion-items.js";
import { semanticTokensOf, inlayHintsOf } from "./features/decorations.js";
import { type NamedSymbol, namedSymbolAt, usesOf } from "./features/navigation.js";
import { rename } from "./features/rename.js";
import { outlineOf } from "./features/outline.js";
import { quickFixesIn, typeScriptDiagnostics, dialectDiagnostics } from "./features/diagnostics.js";
import { usesIn } from "./core/symbols.js";
import type { Document, Workspace } from "./core/workspace.js";

export function completionsAt(code: DialectCode, offset: number): Completions | undefined {
  return code.parsed ? completeSchema(code, offset) : completeRuleset(code, offset);
}

/** Answers for the text of a schema or ruleset, and for a schema's names in a TypeScript file. */
export function dialectService(
  workspace: Workspace,
  typescript: LanguageServicePluginInstance,
): LanguageServicePluginInstance {
  const inDialect = <T>(document: Document, answer: (code: DialectCode) => T): T | undefined => {
    const code = workspace.sourceIn(document);
    return code && answer(code);
  };
  const atName = <T>(
    document: Document,
    position: Position,
    answer: (named: NamedSymbol) => T,
  ): T | undefined => {
    const named = workspace.translatedIn(document)
      ? undefined
      : namedSymbolAt(workspace, workspace.placeOf(document, position));
    return named && answer(named);
  };

  return {
    provideDiagnostics: (document, token) =>
      inDialect(document, async (code) => {
        const typeErrors = code.parsed
          ? []
          : await typescript.provideDiagnostics!(workspace.translationOf(code), token);
        return [
          ...dialectDiagnostics(workspace, code),
          ...typeScriptDiagnostics(workspace, code, typeErrors ?? []),
        ];
      }),
    provideCodeActions: (document, range, { only }) =>
      inDialect(document, (code) =>
        only && !only.includes("quickfix") ? [] : quickFixesIn(workspace, code, range),
      ),
    provideCompletionItems: (document, position, { triggerCharacter }) =>
      inDialect(document, (code) => {
        const found = completionsAt(code, document.offsetAt(position));
        // Where TypeScript could not add its names, the next keystroke asks again.
        return found && !(found.allowsTypeScript && triggerCharacter)
          ? { items: found.items, isIncomplete: found.allowsTypeScript === true }
          : undefined;
      }),
    provideHover: (document, position) =>
      inDialect(document, (code) => {
        const found = hoverAt(code, document.offsetAt(position));
        return (
          found && {
            contents: { kind: "markdown", value: found.markdown },
            range: workspace.locate({ ...found, file: code.file }).range,
          }
        );
      }),
    provideDocumentSymbols: (document) => inDialect(document, (code) => outlineOf(code, document)),
    provideDocumentSemanticTokens: (document, _, legend) =>
      inDialect(document, (code) => semanticTokensOf(code, document, legend)),
    provideInlayHints: (document, { start, end }) =>
      inDialect(document, (code) =>
        inlayHintsOf(code, document).filter(
          ({ position }) => position.line >= start.line && position.line <= end.line,
        ),
      ),

    provideDefinition: (document, position) =>
      atName(document, position, ({ at, declaration }) => {
        const { uri: targetUri, range } = workspace.locate(declaration);
        return [
          {
            targetUri,
            targetRange: range,
            targetSelectionRange: range,
            originSelectionRange: workspace.locate(at).range,
          },
        ];
      }),
    provideReferences: (document, position, { includeDeclaration }) =>
      atName(document, position, (named) =>
        usesOf(workspace, named)
          .filter(
            ({ file, start }) =>
              includeDeclaration || file !== named.declaration.file || start !== named.declaration.start,
          )
          .map((use) => workspace.locate(use)),
      ),
    provideDocumentHighlights: (document, position) =>
      inDialect(document, (code) =>
        atName(document, position, ({ declaration }) =>
          usesIn([code], declaration).map((use) => ({ range: workspace.locate(use).range })),
        ),
      ),
    provideRenameRange: (document, position) =>
      atName(document, position, ({ at }) => workspace.locate(at).range),
    provideRenameEdits: (document, position, name) =>
      atName(document, position, (named) => {
        const edit = rename(workspace, named, name);
        return typeof edit === "string" ? workspace.showError(edit) : edit;
      }),
  };
}
