import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isSource } from "../../project/sources.js";
import { locate } from "./locate.js";

// Not awaited here, so that the program's own thread goes on while this one loads TypeScript.
const compiler = import("./compile.js");

let terminal = false;

export const initialize: InitializeHook<{ terminal: boolean }> = (data) => {
  terminal = data.terminal;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = pathOf(context.parentURL);
  // For a source, `locate` requires the same modules, which Node refuses while they are being imported.
  if (importer && isSource(importer)) await compiler;
  const located = importer && locate(specifier, importer);
  const result = await Promise.resolve(
    next(located ? pathToFileURL(located).href : specifier, context),
  ).catch(async (error: unknown) => {
    if (!importer || !isSource(importer)) throw error;
    throw (await compiler).explainMissing(error, specifier, importer, terminal);
  });
  const file = pathOf(result.url);
  if (!file || !isSource(file)) return result;
  if (context.parentURL) return { ...result, format: file.endsWith(".cts") ? "commonjs" : "module" };
  return { ...result, format: (await import("./format.js")).entryFormat(file) };
};

export const load: LoadHook = async (url, context, next) => {
  const file = pathOf(url);
  if (!file || !isSource(file)) return next(url, context);
  // With no source given, Node hands the file to `require`, where our other hook compiles it.
  if (context.format === "commonjs") return { format: "commonjs", shortCircuit: true };
  return { format: "module", source: (await compiler).compile(file, "module", terminal), shortCircuit: true };
};

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}
