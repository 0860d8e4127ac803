import { spawn } from "node:child_process";
import fs from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";

const CLI = fileURLToPath(new URL("../../dist/transformer/cli/main.js", import.meta.url));

/** An editor at its simplest: it starts `rulewright lsp --stdio` in a folder and talks to it. */
export class LspClient {
  /** The text of each open file, saved or not. */
  texts = new Map();
  /** The latest diagnostics of each file. */
  problems = new Map();
  messages = [];
  #version = 0;

  static async start(folder, capabilities = {}) {
    const client = new LspClient(folder);
    const textDocument = {
      semanticTokens: { tokenTypes: [], tokenModifiers: [], formats: [], requests: {} },
      publishDiagnostics: {},
      definition: { linkSupport: true },
      ...capabilities,
    };
    const { capabilities: offered } = await client.connection.sendRequest("initialize", {
      processId: null,
      rootUri: client.uri("."),
      capabilities: { textDocument },
    });
    client.legend = offered.semanticTokensProvider.legend;
    await client.connection.sendNotification("initialized", {});
    return client;
  }

  constructor(folder) {
    this.folder = folder;
    this.server = spawn(process.execPath, [CLI, "lsp", "--stdio"], {
      cwd: folder,
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
      this.problems.set(this.name(uri), diagnostics),
    );
    this.connection.onNotification(
      "window/logMessage",
      ({ message }) => /fail|error/i.test(message) && this.messages.push(message),
    );
    this.connection.onRequest("window/showMessageRequest", ({ message }) => void this.messages.push(message));
    this.connection.listen();
  }

  uri = (name) => pathToFileURL(join(this.folder, name)).href;
  name = (uri) => relative(this.folder, fileURLToPath(uri));
  text = (name) => this.texts.get(name) ?? fs.readFileSync(join(this.folder, name), "utf8");

  /** Opens a file, or changes it without saving. */
  async type(name, text = this.text(name)) {
    const textDocument = { uri: this.uri(name), version: ++this.#version };
    const languageId = name.endsWith(".ts") ? "typescript" : name.split(".").at(-1);
    const [method, parameters] = this.texts.has(name)
      ? ["didChange", { textDocument, contentChanges: [{ text }] }]
      : ["didOpen", { textDocument: { ...textDocument, languageId, text } }];
    this.texts.set(name, text);
    await this.connection.sendNotification(`textDocument/${method}`, parameters);
  }

  ask(method, name, parameters = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      ...parameters,
    });
  }

  /** The position of the `^` in `marked`, which without it is a piece of the file. */
  position(name, marked) {
    const start = this.text(name).indexOf(marked.replace("^", ""));
    if (start < 0) throw new Error(`${name} does not hold ${marked}`);
    const lines = this.text(name)
      .slice(0, start + marked.indexOf("^"))
      .split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  }

  offset(name, { line, character }) {
    return this.text(name)
      .split("\n")
      .slice(0, line)
      .reduce((sum, { length }) => sum + length + 1, character);
  }

  textAt(name, { start, end }) {
    return this.text(name).slice(this.offset(name, start), this.offset(name, end));
  }

  /** The texts that a workspace edit would give. */
  edited({ changes }) {
    const apply = (name, edits) =>
      edits
        .map(({ range, newText }) => [this.offset(name, range.start), this.offset(name, range.end), newText])
        .sort((a, b) => b[0] - a[0])
        .reduce(
          (text, [start, end, newText]) => text.slice(0, start) + newText + text.slice(end),
          this.text(name),
        );
    return Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => [this.name(uri), apply(this.name(uri), edits)]),
    );
  }

  stop() {
    this.connection.dispose();
    this.server.kill();
  }
}
