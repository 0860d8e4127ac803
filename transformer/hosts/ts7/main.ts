import { createHash } from "node:crypto";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { version } from "../../project/package.js";
import { readSource } from "../../project/sources.js";

// TypeScript 7 starts this program for `tsc --runExternalCode`, and speaks JSON-RPC with it on stdio.

const connection = createMessageConnection(process.stdin, process.stdout);

// TypeScript gives up on a mapper that is slow to answer this, so the compiler is loaded only by later requests.
connection.onRequest("initialize", () => ({ positionEncoding: "utf-16", diagnosticSource: "RW" }));

// A ruleset's translation depends on its schemas, which TypeScript must know to redo it when they change.
connection.onRequest("openProject", async ({ configFileName }: { configFileName: string }) => {
  const { schemasOf } = await import("./project.js");
  const watchedFiles = configFileName ? schemasOf(configFileName) : [];
  const inputs = JSON.stringify([version, watchedFiles.map((file) => readSource(file)?.text)]);
  return { configIdentity: createHash("sha256").update(inputs).digest("hex"), watchedFiles };
});

connection.onRequest("closeProject", () => null);

connection.onRequest("transform", async ({ fileName, content }: { fileName: string; content: string }) =>
  (await import("./transform.js")).transform(fileName, content),
);

connection.listen();
