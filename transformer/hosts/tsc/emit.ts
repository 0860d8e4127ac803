import type ts from "typescript";
import type { TypeScript } from "../../project/config.js";
import { inlineMapToSource, mapToSource } from "../../project/source-map.js";
import { specifierRewriter } from "../../project/specifiers.js";
import { hasErrors, type TranslatedFile } from "../../project/translated-file.js";
import { isSignatureEmit } from "./internals.js";
import type { Resolver } from "./resolver.js";

/** Makes a program's output import compiled modules, and its source maps lead to the user's text. */
export function adaptEmit(
  compiler: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost,
  files: ReadonlyMap<string, TranslatedFile>,
  resolver: Resolver,
): void {
  const emit: (...args: [...Parameters<ts.Program["emit"]>, ...unknown[]]) => ts.EmitResult = program.emit;
  const rewriter = specifierRewriter(compiler, (specifier) => resolver.emittedSpecifier(specifier));
  const failed = [...files.values()].some(hasErrors);

  program.emit = (target, writeFile, token, declarationsOnly, custom, ...extra: unknown[]) => {
    const transformers: ts.CustomTransformers = {
      before: custom?.before,
      after: [...(custom?.after ?? []), rewriter],
      afterDeclarations: [...(custom?.afterDeclarations ?? []), rewriter],
    };
    const write = isSignatureEmit(extra) ? writeFile : writer(writeFile ?? host.writeFile, files);
    const result = emit(target, write, token, declarationsOnly, transformers, ...extra);
    return { ...result, emitSkipped: result.emitSkipped || failed };
  };
}

function writer(
  write: ts.WriteFileCallback,
  files: ReadonlyMap<string, TranslatedFile>,
): ts.WriteFileCallback {
  return (name, text, byteOrderMark, onError, sources, data) => {
    const translated = sources?.length === 1 ? files.get(sources[0].fileName) : undefined;
    if (!translated) return write(name, text, byteOrderMark, onError, sources, data);
    // A translation with errors lacks some of its rules, and must not be run by mistake.
    if (hasErrors(translated) && !name.includes(".d.ts")) return;

    const content = name.endsWith(".map")
      ? JSON.stringify(mapToSource(JSON.parse(text), translated))
      : inlineMapToSource(text, translated);
    write(name, content, byteOrderMark, onError, sources, data);

    // Rules in another package need the schema's text as well as its types.
    const copy = name.replace(/\.d\.ts$/, "");
    if (name.endsWith(".ddl.d.ts") && copy !== sources?.[0].fileName)
      write(copy, translated.source, false, onError);
  };
}
