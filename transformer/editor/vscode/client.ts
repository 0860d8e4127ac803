import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { DIALECT_LANGUAGES, isDialect } from "../../project/sources.js";

const SCHEME = "rulewright-generated";

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const client = new LanguageClient(
    "Rulewright",
    { module: context.asAbsolutePath("node_modules/rulewright/server.js"), transport: TransportKind.ipc },
    {
      documentSelector: DIALECT_LANGUAGES.map((language) => ({ scheme: "file", language })),
      middleware: {
        handleDiagnostics: (uri, found, show) => show(uri, isDialect(uri.path) ? found : []),
      },
    },
  );
  context.subscriptions.push(client, ...generatedView(client), ...mirrorTypeScript(client));
  await client.start();
  for (const document of vscode.workspace.textDocuments) mirror(client, "didOpen", document);
}

/** A read-only view of a file's translation, which follows the edits. */
function generatedView(client: LanguageClient): vscode.Disposable[] {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  const provider: vscode.TextDocumentContentProvider = {
    onDidChange: changes.event,
    provideTextDocumentContent: ({ query: uri }) => client.sendRequest("rulewright/translation", { uri }),
  };
  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, provider),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (!DIALECT_LANGUAGES.includes(document.languageId)) return;
      for (const { uri } of vscode.workspace.textDocuments) if (uri.scheme === SCHEME) changes.fire(uri);
    }),
    vscode.commands.registerCommand("rulewright.showGenerated", async () => {
      const source = vscode.window.activeTextEditor?.document.uri;
      if (!source) return;
      const uri = vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.ts`, query: source.toString() });
      await vscode.window.showTextDocument(uri, {
        viewColumn: vscode.ViewColumn.Beside,
        preserveFocus: true,
      });
    }),
  ];
}

/** VS Code's own service answers for `.ts` files. Ours must still know their unsaved text, to rename in them. */
function mirrorTypeScript(client: LanguageClient): vscode.Disposable[] {
  return [
    vscode.workspace.onDidOpenTextDocument((document) => mirror(client, "didOpen", document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => mirror(client, "didChange", document)),
    vscode.workspace.onDidCloseTextDocument((document) => mirror(client, "didClose", document)),
  ];
}

function mirror(client: LanguageClient, method: string, document: vscode.TextDocument): void {
  const { uri, languageId, version } = document;
  if (uri.scheme !== "file" || !languageId.startsWith("typescript") || !client.isRunning()) return;
  const text = document.getText();
  const textDocument = { uri: uri.toString(), languageId, version, ...(method === "didOpen" && { text }) };
  void client.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
}
