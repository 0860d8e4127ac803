import type { CompletionItem, LanguageServicePluginInstance, Position } from "@volar/language-service";
import { mappingAt, sourceOffset } from "../project/positions.js";
import { withSourceNames, isGeneratedName } from "../codegen/rules/generated-names.js";
import type { DialectCode } from "./core/dialect-code.js";
import { completionsAt } from "./dialect-service.js";
import { hoverAt } from "./features/hover.js";
import { namedSymbolAt } from "./features/navigation.js";
import { referenceAt, referencesIn } from "./core/symbols.js";
import type { Document, Workspace } from "./core/workspace.js";

/** TypeScript's answers, without those that the dialect gives better and with no generated name in them. */
export function typeScriptService(
  workspace: Workspace,
  inner: LanguageServicePluginInstance,
): LanguageServicePluginInstance {
  const isDialectName = (document: Document, position: Position): boolean =>
    workspace.sourceIn(document) !== undefined ||
    namedSymbolAt(workspace, workspace.placeOf(document, position)) !== undefined;
  const unlessDialectName =
    <Rest extends unknown[], Result>(
      provide: (document: Document, position: Position, ...rest: Rest) => Result,
    ) =>
    (document: Document, position: Position, ...rest: Rest): Result | undefined =>
      isDialectName(document, position) ? undefined : provide(document, position, ...rest);
  let lastCompleted: Document;

  return {
    ...inner,
    provideDefinition: unlessDialectName(inner.provideDefinition!),
    provideReferences: unlessDialectName(inner.provideReferences!),
    provideRenameRange: unlessDialectName(inner.provideRenameRange!),
    provideRenameEdits: unlessDialectName(inner.provideRenameEdits!),
    provideDocumentHighlights: (document, position, token) =>
      workspace.translatedIn(document) && isDialectName(document, position)
        ? undefined
        : inner.provideDocumentHighlights!(document, position, token),
    provideDiagnostics: (document, token) =>
      workspace.translatedIn(document) ? undefined : inner.provideDiagnostics!(document, token),
    provideInlayHints: (document, ...rest) =>
      workspace.translatedIn(document) ? undefined : inner.provideInlayHints!(document, ...rest),
    provideSignatureHelp: async (document, ...rest) =>
      reworded(await inner.provideSignatureHelp!(document, ...rest), document),

    async provideHover(document, position, token) {
      const { code, offset } = workspace.placeOf(document, position);
      const kind =
        workspace.translatedIn(document) &&
        mappingAt(code!.translation.mappings, document.offsetAt(position))?.kind;
      if ((kind ?? "verbatim") !== "verbatim" || (code && hoverAt(code, offset))) return undefined;
      return reworded(await inner.provideHover!(document, position, token), document);
    },

    async provideCodeActions(document, range, context, token) {
      const actions = await inner.provideCodeActions!(document, range, context, token);
      // A refactoring would copy generated code into the source.
      return workspace.translatedIn(document)
        ? actions?.filter(
            (action) =>
              action.kind === "quickfix" &&
              !/\$(?:rw|db)|rulewright\/generated/.test(JSON.stringify([action.title, action.edit])),
          )
        : actions;
    },

    async provideCompletionItems(document, position, context, token) {
      if (workspace.sourceIn(document)) return undefined;
      const { code, offset } = workspace.placeOf(document, position);
      const ours = code && completionsAt(code, offset);
      // In the translation, a bare field stands after its row and a dot.
      if (ours && (!ours.allowsTypeScript || referenceAt(code, offset))) return undefined;
      if (context.triggerCharacter === ">" || (ours && context.triggerCharacter)) return undefined;
      const before = code?.analysis && !ours ? generatedOffsetBefore(code, offset) : undefined;
      const place = before === undefined ? position : document.positionAt(before);
      const list = await inner.provideCompletionItems!((lastCompleted = document), place, context, token);
      const taken = new Set(ours?.items.map(({ label }) => label));
      const isWanted = ({ label, labelDetails }: CompletionItem): boolean =>
        !taken.has(label) &&
        !(code && isGeneratedName(label, code.text)) &&
        labelDetails?.description !== "rulewright/generated";
      return list && { ...list, items: [...(ours?.items ?? []), ...list.items.filter(isWanted)] };
    },

    resolveCompletionItem: async (item, token) =>
      item.data ? reworded(await inner.resolveCompletionItem!(item, token), lastCompleted) : item,

    async provideDocumentSemanticTokens(document, ...rest) {
      const tokens = await inner.provideDocumentSemanticTokens!(document, ...rest);
      const code = workspace.translatedIn(document);
      if (!code) return tokens;
      const ours = new Set(referencesIn(code).map(({ start }) => start));
      return tokens?.filter(
        ([line, character]) =>
          !ours.has(sourceOffset(code.translation.mappings, document.offsetAt({ line, character }))!),
      );
    },
  };

  /** Types from a schema have generated names in them in any file. */
  function reworded<Answer>(answer: Answer, document: Document): Answer {
    const source = workspace.translatedIn(document)?.text ?? document.getText();
    const reword = (key: string, value: unknown): unknown =>
      typeof value === "string" && ["value", "label", "detail"].includes(key)
        ? withSourceNames(value, source)
        : value;
    return answer && JSON.parse(JSON.stringify(answer), reword);
  }
}

/** If generated code is inserted at the cursor, Volar may map to either side of it. Completion needs the left. */
function generatedOffsetBefore({ translation }: DialectCode, offset: number): number | undefined {
  const left = translation.mappings.findLast(
    ({ kind, source, sourceLength }) =>
      kind === "verbatim" && sourceLength > 0 && source + sourceLength === offset,
  );
  return left && left.generated + left.generatedLength;
}
