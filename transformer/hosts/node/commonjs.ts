import Module, { createRequire } from "node:module";
import { isSource, SOURCE_EXTENSIONS } from "../../project/sources.js";
import { locate } from "./locate.js";

// Node 20 has no public hook for `require`. Like ts-node and tsx, we use these two private methods.
interface Loader {
  _resolveFilename(specifier: string, parent: NodeJS.Module | null | undefined, ...rest: unknown[]): string;
}
interface Compilable {
  _compile(code: string, file: string, format: string): void;
}

const require = createRequire(import.meta.url);

/** Makes `require` load TypeScript, schemas and rulesets. */
export function hookRequire(): void {
  const loader = Module as unknown as Loader;
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename;
    try {
      return resolveFilename.call(
        Module,
        (importer && locate(specifier, importer)) || specifier,
        parent,
        ...rest,
      );
    } catch (error) {
      if (!importer || !isSource(importer)) throw error;
      throw compiler().explainMissing(error, specifier, importer, process.stderr.isTTY);
    }
  };

  for (const extension of SOURCE_EXTENSIONS) {
    // Not enumerable, or `require("./shop")` could find shop.ddl.
    Object.defineProperty(require.extensions, extension, { value: load, configurable: true, writable: true });
  }
}

function load(module: Compilable, file: string): void {
  module._compile(compiler().compile(file, "commonjs", process.stderr.isTTY), file, "commonjs");
}

/** Loaded late, so that a program of ES modules does not load TypeScript in this thread as well. */
function compiler(): typeof import("./compile.js") {
  return require("./compile.js");
}
