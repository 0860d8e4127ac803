import type {
  LanguageServiceContext,
  LanguageServicePlugin,
  LanguageServicePluginInstance,
} from "@volar/language-service";
import { create as createTypeScriptPlugins } from "volar-service-typescript";
import ts from "#typescript";
import { dialectService } from "./dialect-service.js";
import { COLOURS } from "./features/marks.js";
import { typeScriptService } from "./typescript-service.js";
import { Workspace } from "./workspace.js";

/** What answers the editor: TypeScript on the translations and on `.ts` files, and the dialect on its own text. */
export function createServices(refuse: (reason: string) => undefined): LanguageServicePlugin[] {
  const [semantic, syntactic] = createTypeScriptPlugins(ts);
  const instances = new WeakMap<LanguageServiceContext, LanguageServicePluginInstance>();
  const forFiles: LanguageServicePlugin = {
    ...syntactic,
    capabilities: {
      diagnosticProvider: syntactic.capabilities.diagnosticProvider,
      documentSymbolProvider: true,
    },
    create(context) {
      const workspace = new Workspace(context, refuse);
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
      return typeScriptService(new Workspace(context, refuse), instances.get(context)!);
    },
  };
  const forDialect: LanguageServicePlugin = {
    name: "rulewright",
    capabilities: {
      diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: false },
      completionProvider: { triggerCharacters: [".", ">", "@", "/", "(", ":"] },
      codeActionProvider: { codeActionKinds: ["quickfix"] },
      semanticTokensProvider: { legend: { tokenTypes: Object.values(COLOURS), tokenModifiers: [] } },
      inlayHintProvider: {},
      renameProvider: { prepareProvider: true },
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      documentHighlightProvider: true,
      documentSymbolProvider: true,
    },
    create: (context) => dialectService(new Workspace(context, refuse), instances.get(context)!),
  };
  return [forTypes, forFiles, forDialect];
}
