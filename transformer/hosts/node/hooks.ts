import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isSource } from "../sources.js";
import { compile, explainMissing } from "./compile.js";
import { entryFormat } from "./format.js";
import { locate } from "./locate.js";

let terminal = false;

export const initialize: InitializeHook<{ terminal: boolean }> = (data) => {
  terminal = data.terminal;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = pathOf(context.parentURL);
  const located = importer && locate(specifier, importer);
  const result = await Promise.resolve(
    next(located ? pathToFileURL(located).href : specifier, context),
  ).catch((error: unknown) => {
    throw importer && isSource(importer) ? explainMissing(error, specifier, importer, terminal) : error;
  });
  const file = pathOf(result.url);
  if (!file || !isSource(file)) return result;
  const imported = file.endsWith(".cts") ? "commonjs" : "module";
  return { ...result, format: context.parentURL ? imported : entryFormat(file) };
};

export const load: LoadHook = (url, context, next) => {
  const file = pathOf(url);
  if (!file || !isSource(file)) return next(url, context);
  // With no source given, Node hands the file to `require`, where our other hook compiles it.
  if (context.format === "commonjs") return { format: "commonjs", shortCircuit: true };
  return { format: "module", source: compile(file, "module", terminal), shortCircuit: true };
};

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}
