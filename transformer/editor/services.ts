import type {
  LanguageServiceContext,
  LanguageServicePlugin,
  LanguageServicePluginInstance,
} from "@volar/language-service";
import { create as createTypeScriptPlugins } from "volar-service-typescript";
import ts from "#typescript";
import { dialectService } from "./dialect-service.js";
import { TOKEN_TYPES } from "./features/decorations.js";
import { typeScriptService } from "./typescript-service.js";
import { Workspace } from "./core/workspace.js";

/** What answers the editor: TypeScript on the translations and on `.ts` files, and the dialect on its own text. */
export function createServices(showError: (reason: string) => undefined): LanguageServicePlugin[] {
  const [semantic, syntactic] = createTypeScriptPlugins(ts);
  const instances = new WeakMap<LanguageServiceContext, LanguageServicePluginInstance>();
  const forFiles: LanguageServicePlugin = {
    ...syntactic,
    capabilities: {
      diagnosticProvider: syntactic.capabilities.diagnosticProvider,
      documentSymbolProvider: true,
    },
    create(context) {
      const workspace = new Workspace(context, showError);
      const inner = syntactic.create(context);
      return {
        provideDocumentSymbols: inner.provideDocumentSymbols,
        provideDiagnostics: (document, token) =>
          workspace.translatedIn(document) ? undefined : inner.provideDiagnostics!(document, token),
      };
    },
  };
  const forTypes: LanguageServicePlugin = {
    ...semantic,
    create(context) {
      instances.set(context, semantic.create(context));
      return typeScriptService(new Workspace(context, showError), instances.get(context)!);
    },
  };
  const forDialect: LanguageServicePlugin = {
    name: "rulewright",
    capabilities: {
      diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: false },
      completionProvider: { triggerCharacters: [".", ">", "@", "/", "(", ":"] },
      codeActionProvider: { codeActionKinds: ["quickfix"] },
      semanticTokensProvider: { legend: { tokenTypes: Object.values(TOKEN_TYPES), tokenModifiers: [] } },
      inlayHintProvider: {},
      renameProvider: { prepareProvider: true },
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      documentHighlightProvider: true,
      documentSymbolProvider: true,
    },
    create: (context) => dialectService(new Workspace(context, showError), instances.get(context)!),
  };
  return [forTypes, forFiles, forDialect];
}
