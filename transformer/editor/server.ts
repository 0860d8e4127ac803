import { dirname } from "node:path";
import { provider as disk } from "@volar/language-server/lib/fileSystemProviders/node.js";
import { createConnection, createServer, createTypeScriptProject } from "@volar/language-server/node.js";
import type { Language } from "@volar/language-core";
import type { LanguageServer } from "@volar/language-server";
import type { TypeScriptProjectHost } from "@volar/typescript";
import { URI } from "vscode-uri";
import ts from "#typescript";
import { inferProject } from "../project/inferred-project.js";
import { version } from "../project/package.js";
import { isDialect, readSource, SOURCE_EXTENSIONS, DIALECT_LANGUAGES } from "../project/sources.js";
import { dialectCode, createLanguagePlugin } from "./core/language.js";
import { createServices } from "./services.js";

/** Runs the language server on the channel that the command line names. */
export function serve(): void {
  const connection = createConnection();
  const server = createServer(connection);
  server.fileSystem.install("file", {
    ...disk,
    readFile: (uri) => (isDialect(uri.path) ? readSource(uri.fsPath)?.text : disk.readFile(uri)),
  });

  connection.onInitialize((parameters) => {
    const services = createServices((reason) => void connection.window.showErrorMessage(reason));
    return {
      ...server.initialize(parameters, createProjects(), services),
      serverInfo: { name: "rulewright", version },
    };
  });
  connection.onInitialized(() => {
    server.initialized();
    void server.fileWatcher.watchFiles([`**/*.{${DIALECT_LANGUAGES.join()},ts,tsx,mts,cts,js,mjs,cjs,json}`]);
  });
  connection.onShutdown(server.shutdown);
  connection.onRequest("rulewright/translation", ({ uri }: { uri: string }) =>
    translationOf(server, URI.parse(uri)),
  );
  connection.listen();
}

function createProjects(): ReturnType<typeof createTypeScriptProject> {
  return createTypeScriptProject(ts, undefined, ({ configFileName, projectHost, uriConverter }) => {
    if (configFileName === undefined) useInferredProject(projectHost);
    const { languagePlugins, setup } = createLanguagePlugin({
      asFileName: uriConverter.asFileName,
      asId: uriConverter.asUri,
    });
    return { languagePlugins, setup: ({ language }) => setup(language as Language<URI>) };
  });
}

/** Without a tsconfig, files are checked as `rulewright check` does, along with the sources beside them. */
function useInferredProject(host: TypeScriptProjectHost): void {
  const { options, ambient } = inferProject(host.getCurrentDirectory());
  const opened = host.getScriptFileNames.bind(host);
  let [count, files] = [-1, [] as string[]];
  host.getCompilationSettings = () => options;
  host.getScriptFileNames = () => {
    if (opened().length === count) return files;
    count = opened().length;
    const folders = new Set(opened().map((file) => dirname(file)));
    const beside = [...folders].flatMap((folder) =>
      ts.sys.readDirectory(folder, SOURCE_EXTENSIONS, undefined, undefined, 1),
    );
    return (files = [...new Set([...opened(), ...beside, ...ambient])]);
  };
}

async function translationOf(server: LanguageServer, uri: URI): Promise<string | undefined> {
  const { context } = await server.project.getLanguageService(uri);
  return dialectCode(context.language, uri)?.translation.text;
}
